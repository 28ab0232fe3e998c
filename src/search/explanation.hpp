#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "circuit/transition_system.hpp"
#include "evidence/counterexample.hpp"
#include "support/effort.hpp"

namespace kavy {

struct InductionTrace {
  std::size_t property;
  Counterexample run;
};

/// Finds counterexamples to induction for the `undecided` assertions: runs from any state that keep
/// the `proved` properties, and the undecided ones until their last step. An assertion that has
/// none is stuck only because others are; it comes after those, with a run in which they may fail.
/// The runs get longer while the effort lasts. Each has passed the checker.
std::vector<InductionTrace> explain_undecided(const TransitionSystem& system,
                                              std::span<const std::size_t> undecided,
                                              std::span<const std::size_t> proved, Effort& effort);

}  // namespace kavy
