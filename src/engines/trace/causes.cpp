#include "engines/trace/causes.hpp"

#include <limits>
#include <stdexcept>

namespace kavy {

Causes::Causes(const Encoding& encoding, Effort& effort)
    : encoding_(encoding),
      effort_(effort),
      costs_(2 * encoding.cnf().size()),
      needed_in_round_(encoding.cnf().size()) {
  constexpr float kMost = 1e9;
  for (Var var = 1; var < encoding.cnf().size(); ++var) {
    if (encoding.is_input(var)) continue;
    costs_[2 * var] = costs_[2 * var + 1] = encoding.is_state(var) ? 1 : kMost;
    for_each_clause(encoding.cnf().clauses(var), [&](std::span<const Lit> clause) {
      Lit own = kNoLit;
      float cost = 0;
      for (const Lit lit : clause) {
        if (lit.var() == var) {
          own = lit;
        } else {
          cost += costs_[(~lit).code()];
        }
      }
      if (own != kNoLit) costs_[own.code()] = std::min(costs_[own.code()], cost);
    });
    effort.spend(1 + encoding.cnf().clauses(var).size() / 4);
  }
}

const std::vector<Lit>& Causes::of(const FrameSolver& model, std::span<const Lit> goals) {
  needed_in_round_[kFalse.var()] = ++round_;
  causes_.clear();
  for (const Lit goal : goals) need(goal);
  // Choices come last, when more of their reasons are needed anyway.
  while (!pending_.empty() || !choices_.empty()) {
    const bool may_choose = pending_.empty();
    std::vector<Lit>& gates = may_choose ? choices_ : pending_;
    const Lit gate = gates.back();
    gates.pop_back();
    if (!explain(model, gate, may_choose)) choices_.push_back(gate);
  }
  return causes_;
}

void Causes::need(Lit lit) {
  const Var var = lit.var();
  if (std::exchange(needed_in_round_[var], round_) == round_) return;
  (encoding_.is_input(var) || encoding_.is_state(var) ? causes_ : pending_).push_back(lit);
}

bool Causes::explain(const FrameSolver& model, Lit gate, bool may_choose) {
  const std::span<const Lit> clauses = encoding_.cnf().clauses(gate.var());
  effort_.spend(2 + clauses.size() / 4);
  std::span<const Lit> best;
  float least = std::numeric_limits<float>::infinity();
  int reasons = 0;
  for_each_clause(clauses, [&](std::span<const Lit> clause) {
    float cost = 0;
    for (const Lit lit : clause) {
      if (lit == gate) continue;
      if (!model.is_false(lit)) return;
      if (needed_in_round_[lit.var()] != round_) cost += costs_[(~lit).code()];
    }
    ++reasons;
    if (cost >= least) return;
    least = cost;
    best = clause;
  });
  if (reasons == 0) throw std::logic_error("a gate's value does not follow from its operands");
  if (reasons > 1 && least > 0 && !may_choose) return false;
  for (const Lit lit : best) need(~lit);
  return true;
}

}  // namespace kavy
