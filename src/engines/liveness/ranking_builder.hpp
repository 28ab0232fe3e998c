#pragma once

#include <cstddef>
#include <optional>

#include "evidence/ranking.hpp"
#include "simplify/stabilising.hpp"

// Turns a proof about a translation of a stabilised liveness property into a ranking of the system
// as it was read. The checker then sees neither the translation nor the stabilising.

namespace kavy {

/// `proof` is about `counter`, which k_liveness() made of `stabilised.system`.
Ranking rank_by_laps(const Stabilised& stabilised, const TransitionSystem& counter, Proof proof);

/// `proof` is about `closer`, which liveness_to_safety() made of `stabilised.system`. Nothing if
/// its history latches watch the saved state, which no state of the system could tell.
std::optional<Ranking> rank_by_reachability(const Stabilised& stabilised,
                                            const TransitionSystem& closer, Proof proof);

}  // namespace kavy
