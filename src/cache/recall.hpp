#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>

#include "cache/fragment.hpp"
#include "evidence/ranking.hpp"

// From a journal to evidence about today's design. All that is returned has passed the checker.

namespace kavy::cache {

/// Today's design, and how a journal lines up with it.
struct Today {
  const TransitionSystem& system;
  const Identity& identity;
  Matching matching;
  Effort& effort;
};

/// The stored run, up to where it first reaches the property's target in a step from `first` to
/// `last`. New inputs are 0.
std::optional<Counterexample> recall_trace(const Today& today, const StoredTrace& stored, int first,
                                           int last);

std::optional<Ranking> recall_ranking(const Today& today, const StoredRanking& stored);

/// Gets properties that one proof holds for, by today's numbers.
using ProofSink = std::function<void(std::span<const Member>, std::shared_ptr<const Proof>)>;

/// Proves what it can of the safety and cover properties among `open`, each once. If some stay
/// open, returns the lemmas that still hold, as a proof of depth 1; null if there are none.
std::shared_ptr<const Proof> recall_proofs(const Today& today, std::span<const Layer> layers,
                                           std::set<std::size_t> open, const ProofSink& on_proved);

}  // namespace kavy::cache
