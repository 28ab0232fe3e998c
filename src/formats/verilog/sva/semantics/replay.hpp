#pragma once

#include <cstddef>
#include <optional>

#include "formats/attempt_story.hpp"
#include "word/evaluator.hpp"

namespace kavy::sva {

/// Finds the attempt that fails in a run of a concurrent assertion's monitor, or that succeeds if
/// it is a cover. Throws std::logic_error if by annex F there is none.
AttemptStory replay_attempt(const WordModel& model, const WordProperty& property, WordRun run,
                            std::optional<std::size_t> loop_start, Effort& effort);

}  // namespace kavy::sva
