#include "engines/bounded/cases.hpp"

#include <set>
#include <utility>

#include "sat/gate_shapes.hpp"

namespace kavy {
namespace {

/// The operands of the widest conjunction that these signals form, each once.
Cube conjuncts_of(const Aig& aig, Cube pending) {
  Cube conjuncts;
  std::set<Lit> seen;
  while (!pending.empty()) {
    const Lit lit = pending.back();
    pending.pop_back();
    if (!seen.insert(lit).second) continue;
    if (lit.negated() || !aig.is_gate(lit.var()) || match_ite(aig, lit.var())) {
      conjuncts.push_back(lit);
    } else {
      pending.insert(pending.end(), {aig.right(lit.var()), aig.left(lit.var())});
    }
  }
  return conjuncts;
}

}  // namespace

std::vector<Cube> split_into_cases(const Aig& aig, const Cube& whole) {
  Cube guard = conjuncts_of(aig, whole);
  // The negations of the widest disjunction's operands.
  Cube widest;
  Lit disjunction = kNoLit;
  for (const Lit lit : guard) {
    Cube operands = conjuncts_of(aig, {~lit});
    if (operands.size() <= widest.size()) continue;
    widest = std::move(operands);
    disjunction = lit;
  }
  if (widest.size() < 2) return {whole};
  std::erase(guard, disjunction);
  std::vector<Cube> cases;
  for (const Lit operand : widest) cases.emplace_back(guard).push_back(~operand);
  return cases;
}

}  // namespace kavy
