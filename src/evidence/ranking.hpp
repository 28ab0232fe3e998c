#pragma once

#include <cstddef>
#include <vector>

#include "evidence/proof.hpp"

namespace kavy {

/// Lets a signal compare two states: `leaf` stands for what `signal` is in the second one.
struct Intervention {
  Lit signal;
  Lit leaf;
};

/// Why a liveness property holds. No step raises the rank of a state, so a loop keeps it; and for
/// as long as it is kept, one justice or fairness signal stays false.
struct Ranking {
  std::size_t property = 0;
  /// What is true of all reachable states. The literals below are those of its graph.
  Proof proof;
  std::vector<Intervention> interventions = {};
  /// This state's rank is at most that of the second state.
  Lit at_most = kTrue;
  /// For each justice signal, then each fairness signal: it is one that stays false from here.
  std::vector<Lit> starved = {};
};

}  // namespace kavy
