#include "circuit/liveness.hpp"

namespace kavy {

std::vector<Lit> recurring_signals(const TransitionSystem& system, std::size_t property) {
  std::vector<Lit> signals = system.properties[property].justice;
  signals.insert(signals.end(), system.fairness.begin(), system.fairness.end());
  return signals;
}

namespace {

TransitionSystem without_properties(const TransitionSystem& system) {
  return {system.aig, system.inputs, system.latches, system.constraints, {}, {}};
}

/// A latch that is true once `event` has been, in an earlier step.
Lit add_sticky_latch(TransitionSystem& system, Lit event) {
  const Lit latch = system.add_latch(kFalse);
  system.latches.back().next = system.aig.make_or(latch, event);
  return latch;
}

}  // namespace

TransitionSystem liveness_to_safety(const TransitionSystem& system, std::size_t property) {
  TransitionSystem result = without_properties(system);
  Aig& aig = result.aig;
  std::vector<Lit> signals = recurring_signals(system, property);
  if (signals.size() > 1) {
    for (Lit& signal : signals) signal = aig.make_and(signal, result.add_input());
  }
  const Lit saved = add_sticky_latch(result, result.add_input());
  const Lit in_loop = result.latches.back().next;
  Lit bad = saved;
  for (const Latch& latch : system.latches) {
    const Lit copy = result.add_latch(kFalse);
    result.latches.back().next = aig.make_ite(saved, copy, latch.current);
    bad = aig.make_and(bad, aig.make_equal(copy, latch.current));
  }
  for (const Lit signal : signals) {
    bad = aig.make_and(bad, add_sticky_latch(result, aig.make_and(in_loop, signal)));
  }
  result.properties.push_back({system.properties[property].name, PropertyKind::safety, bad});
  return result;
}

TransitionSystem k_liveness(const TransitionSystem& system, std::size_t property, int k) {
  TransitionSystem result = without_properties(system);
  Aig& aig = result.aig;
  const std::vector<Lit> signals = recurring_signals(system, property);
  std::vector<Lit> seen;
  for (const Lit signal : signals) {
    seen.push_back(signals.size() == 1 ? signal : aig.make_or(result.add_latch(kFalse), signal));
  }
  Lit lap = aig.make_and(seen);
  for (std::size_t i = system.latches.size(); i < result.latches.size(); ++i) {
    result.latches[i].next = aig.make_and(seen[i - system.latches.size()], ~lap);
  }
  for (int i = 0; i < k; ++i) lap = aig.make_and(lap, add_sticky_latch(result, lap));
  result.properties.push_back({system.properties[property].name, PropertyKind::safety, lap});
  return result;
}

}  // namespace kavy
