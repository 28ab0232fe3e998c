#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "circuit/transition_system.hpp"
#include "evidence/counterexample.hpp"
#include "support/effort.hpp"

namespace kavy {

/// Values of a run that are enough for it to keep the constraints and resets, and to reach its
/// target, whatever the others are. They have the shape of the run.
struct UsedInputs {
  std::vector<bool> initial_state;
  std::vector<std::vector<bool>> inputs;
};

/// Follows the target and the constraints back through a run without a loop. Where there is a
/// choice, it does without the inputs in `avoided`. Nothing if the run is too large for that.
std::optional<UsedInputs> used_inputs(const TransitionSystem& system, Lit target,
                                      const Counterexample& run, std::span<const Lit> avoided,
                                      Effort& effort);

/// The nodes that bear on whether a run is allowed and reaches the target.
std::vector<bool> cone_of_run(const TransitionSystem& system, Lit target);

}  // namespace kavy
