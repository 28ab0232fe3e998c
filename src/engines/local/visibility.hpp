#pragma once

#include <vector>

#include "evidence/proof.hpp"

namespace kavy {

/// Which latches and constraints count, the latches first.
using Visibility = std::vector<bool>;

/// The hidden latches become its last inputs, and the hidden constraints are gone. It has the same
/// Aig, so its invariants are invariants of the whole system as they stand.
TransitionSystem visible_part(const TransitionSystem& system, const Visibility& visible);

Proof on_whole_system(const Proof& proof, const TransitionSystem& part,
                      const TransitionSystem& system);

}  // namespace kavy
