#pragma once

#include <cstddef>

#include "circuit/transition_system.hpp"

namespace kavy {

/// The justice signals of a liveness property, and the fairness signals.
std::vector<Lit> recurring_signals(const TransitionSystem& system, std::size_t property);

// Two ways to turn a liveness property into a system with one safety property. Both keep the
// inputs and latches of the original in their places, and add their own after them.

/// Biere, Artho and Schuppan: the last input picks a step whose state is saved. Bad is to be in
/// that state again, with every justice and fairness signal seen since. Exact in both directions.
/// The new latches are: "saved", the saved state, and "seen" for each signal. Of several signals,
/// each has an input that can overlook it; a ranking needs invariants that allow for that.
TransitionSystem liveness_to_safety(const TransitionSystem& system, std::size_t property);

/// Claessen and Sorensson: Bad is that all those signals have been seen more than `k` times over.
/// If it is unreachable, the property holds. If not, nothing follows. A lap is a stretch of a run
/// with all the signals. The new latches are "seen in this lap" for each of several signals, then
/// "1 lap done" to "k laps done".
TransitionSystem k_liveness(const TransitionSystem& system, std::size_t property, int k);

}  // namespace kavy
