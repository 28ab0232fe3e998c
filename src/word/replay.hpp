#pragma once

#include <cstddef>

#include "evidence/checker.hpp"
#include "word/evaluator.hpp"

namespace kavy {

/// Checks on the words of the model that `run` keeps the constraints until it reaches the
/// property's target, in `first_step` or later. For liveness it must end in a fair loop.
Flaw replay(const WordModel& model, std::size_t property, WordRun run, std::size_t first_step,
            Effort& effort);

}  // namespace kavy
