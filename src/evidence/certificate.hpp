#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "circuit/transition_system.hpp"
#include "evidence/proof.hpp"
#include "evidence/ranking.hpp"
#include "support/effort.hpp"

namespace kavy {

/// A witness circuit in Certifaiger's sense: it simulates a model, the conjunction of its safety
/// properties is inductive, and its justice and fairness signals rank its states.
struct Certificate {
  /// A signal of `circuit`, and the one of the model that it stands for. Either is kNoLit if a
  /// file names a signal that does not exist.
  struct Shared {
    Lit own;
    Lit model;
  };

  TransitionSystem circuit;
  std::vector<Shared> shared;
  /// These apply to the justice and fairness signals alone.
  std::vector<Intervention> interventions = {};
};

/// The part of `system` that the proofs read, with their history latches. Its one safety property
/// is the invariants together with the safety properties among `properties`. `rankings` are for
/// the liveness properties among those, in their order.
Certificate make_certificate(const TransitionSystem& system,
                             std::span<const std::size_t> properties, const Proof& proof,
                             Effort& effort, std::span<const Ranking* const> rankings = {});

}  // namespace kavy
