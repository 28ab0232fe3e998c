#include <algorithm>

#include "cache/recall.hpp"
#include "evidence/checker.hpp"

namespace kavy::cache {

std::optional<Ranking> recall_ranking(const Today& today, const StoredRanking& stored) {
  const TransitionSystem& system = today.system;
  Ranking ranking{today.matching.properties[stored.member.property], Proof(system)};
  const Property& property = system.properties[ranking.property];
  if (property.kind != PropertyKind::liveness ||
      stored.starved != property.justice.size() + system.fairness.size()) {
    return std::nullopt;
  }
  Transplanter transplanter(system, today.identity, today.matching, ranking.proof);
  const std::vector<Lit> signals = transplanter.add(stored.fragment, today.effort);
  if (std::ranges::count(signals, kNoLit) > 0) return std::nullopt;

  auto signal = signals.begin();
  ranking.at_most = *signal++;
  while (ranking.starved.size() < stored.starved) ranking.starved.push_back(*signal++);
  for (const Lit leaf : transplanter.free_leaves())
    ranking.interventions.push_back({*signal++, leaf});
  ranking.proof.invariants.assign(signal, signals.end());
  if (check_liveness_proof(system, ranking, today.effort)) return std::nullopt;
  return ranking;
}

}  // namespace kavy::cache
