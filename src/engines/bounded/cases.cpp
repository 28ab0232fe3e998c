#include "engines/bounded/cases.hpp"

#include <utility>

#include "circuit/cone.hpp"
#include "sat/gate_shapes.hpp"

namespace kavy {
namespace {

/// Multiplexers stay whole.
Cube conjuncts_of(const Aig& aig, const Cube& signals) {
  return conjuncts(aig, {signals.rbegin(), signals.rend()},
                   [&](Lit lit) { return match_ite(aig, lit.var()).has_value(); });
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
