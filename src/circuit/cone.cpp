#include "circuit/cone.hpp"

#include <algorithm>
#include <unordered_set>

namespace kavy {

std::vector<Lit> conjuncts(const Aig& aig, std::vector<Lit> signals,
                           const std::function<bool(Lit)>& is_whole) {
  std::vector<Lit> found;
  std::unordered_set<std::uint32_t> seen = {kTrue.code()};
  std::reverse(signals.begin(), signals.end());
  while (!signals.empty()) {
    const Lit lit = signals.back();
    signals.pop_back();
    if (!seen.insert(lit.code()).second) continue;
    if (lit.negated() || !aig.is_gate(lit.var()) || (is_whole && is_whole(lit))) {
      found.push_back(lit);
    } else {
      signals.insert(signals.end(), {aig.right(lit.var()), aig.left(lit.var())});
    }
  }
  return found;
}

std::vector<const Latch*> latches_by_variable(const TransitionSystem& system) {
  std::vector<const Latch*> latches(system.aig.size());
  for (const Latch& latch : system.latches) latches[latch.current.var()] = &latch;
  return latches;
}

std::vector<bool> cone_of_influence(const TransitionSystem& system, std::span<const Lit> roots) {
  const std::vector<const Latch*> latches = latches_by_variable(system);
  std::vector<bool> marked(system.aig.size());
  std::vector<Lit> pending(roots.begin(), roots.end());
  pending.insert(pending.end(), system.constraints.begin(), system.constraints.end());
  while (!pending.empty()) {
    const Var var = pending.back().var();
    pending.pop_back();
    if (marked[var]) continue;
    marked[var] = true;
    if (system.aig.is_gate(var)) {
      pending.push_back(system.aig.left(var));
      pending.push_back(system.aig.right(var));
    } else if (latches[var] != nullptr) {
      pending.push_back(latches[var]->next);
      pending.push_back(latches[var]->reset);
    }
  }
  return marked;
}

std::vector<Lit> signals_within(const Aig& aig, std::vector<bool> cone,
                                std::span<const Lit> signals) {
  std::vector<Lit> within;
  if (signals.empty()) return within;
  for (Var var = 1; var < aig.size(); ++var) {
    if (aig.is_gate(var)) cone[var] = cone[aig.left(var).var()] && cone[aig.right(var).var()];
  }
  for (const Lit signal : signals) {
    if (!signal.is_constant() && cone[signal.var()]) within.push_back(signal);
  }
  return within;
}

std::vector<Lit> observed_signals(const TransitionSystem& system) {
  std::vector<Lit> signals = system.fairness;
  for (const Property& property : system.properties) {
    signals.push_back(property.target);
    signals.insert(signals.end(), property.justice.begin(), property.justice.end());
  }
  return signals;
}

}  // namespace kavy
