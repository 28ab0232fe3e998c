#include "sat/gate_cnf.hpp"

#include <algorithm>

#include "sat/elimination.hpp"

namespace kavy {
namespace {

std::vector<FlatClauses> define_gates(const Aig& aig, std::span<const Lit> roots, Effort& effort) {
  std::vector<std::uint32_t> fanouts(aig.size());
  std::vector<bool> needed(aig.size());
  for (const Lit root : roots) {
    fanouts[root.var()] += 2;
    needed[root.var()] = true;
  }
  for (Var var = static_cast<Var>(aig.size()); var-- > 1;) {
    if (fanouts[var] == 0 || !aig.is_gate(var)) continue;
    ++fanouts[aig.left(var).var()];
    ++fanouts[aig.right(var).var()];
  }
  std::vector<FlatClauses> definitions(aig.size());
  GateShape shape;
  FlatClauses clauses;
  for (Var var = static_cast<Var>(aig.size()); var-- > 1;) {
    if (!needed[var] || !aig.is_gate(var)) continue;
    shape.match(aig, var, fanouts);
    clauses.clear();
    shape.append_clauses(Lit(var), clauses);
    definitions[var] = clauses;
    for (const Lit operand : shape.operands()) needed[operand.var()] = true;
    effort.spend(10);
  }
  return definitions;
}

}  // namespace

GateCnf::GateCnf(const Aig& aig, std::span<const Lit> leaves, std::span<const Lit> roots,
                 bool eliminate, Effort& effort)
    : images_(aig.size(), 0), starts_(leaves.size() + 2) {
  std::vector<FlatClauses> definitions = define_gates(aig, roots, effort);
  if (eliminate) {
    std::vector<bool> kept(aig.size());
    for (const Lit root : roots) kept[root.var()] = true;
    eliminate_variables(definitions, kept, effort);
  }
  for (std::size_t i = 0; i < leaves.size(); ++i)
    images_[leaves[i].var()] = static_cast<Var>(i + 1);
  for (Var var = 1; var < aig.size(); ++var) {
    if (!definitions[var].empty()) append(var, definitions[var]);
    effort.spend(5);
  }
}

void GateCnf::append(Var gate, const FlatClauses& definition) {
  images_[gate] = static_cast<Var>(size());
  for (const Lit lit : definition) {
    clauses_.push_back(lit == kNoLit ? kNoLit : image(lit));
    if (lit != kNoLit && lit.var() != gate) operands_.push_back(images_[lit.var()]);
  }
  // A gate that has turned out constant must not pass for a leaf, whose clauses nobody loads.
  if (operands_.size() == starts_.back().operands) operands_.push_back(kFalse.var());
  const auto first = operands_.begin() + starts_.back().operands;
  std::sort(first, operands_.end());
  operands_.erase(std::unique(first, operands_.end()), operands_.end());
  starts_.push_back(
      {static_cast<std::uint32_t>(operands_.size()), static_cast<std::uint32_t>(clauses_.size())});
}

std::span<const Var> AigCnf::operands(Var var) const {
  if (!aig_.is_gate(var)) return {};
  if (const std::optional<Ite> ite = match_ite(aig_, var)) {
    operands_ = {ite->condition.var(), ite->then.var(), ite->otherwise.var()};
    return operands_;
  }
  operands_ = {aig_.left(var).var(), aig_.right(var).var()};
  return std::span(operands_).first(2);
}

std::span<const Lit> AigCnf::clauses(Var var) const {
  clauses_.clear();
  if (aig_.is_gate(var)) {
    shape_.match(aig_, var, {});
    shape_.append_clauses(Lit(var), clauses_);
  }
  return clauses_;
}

}  // namespace kavy
