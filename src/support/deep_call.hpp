#pragma once

#include <functional>

#include "support/effort.hpp"

namespace kavy {

/// Runs `work` on a thread with a very large stack, waits, and throws what it throws. Once `effort`
/// has to stop, so does that of the work. Work that is stuck in a library is left to end by itself,
/// so it must own all that it uses.
void deep_call(std::function<void(Effort&)> work, Effort& effort);

}  // namespace kavy
