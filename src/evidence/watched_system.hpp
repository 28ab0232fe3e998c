#pragma once

#include <vector>

#include "evidence/proof.hpp"
#include "support/effort.hpp"

namespace kavy {

/// A system and a proof about it, in one Aig.
struct WatchedSystem {
  /// The system's signals keep their literals. The proof's history follows its latches.
  TransitionSystem circuit;
  /// Those of the proof, in their order.
  std::vector<Lit> invariants;
};

WatchedSystem watched_system(const TransitionSystem& system, const Proof& proof, Effort& effort);

}  // namespace kavy
