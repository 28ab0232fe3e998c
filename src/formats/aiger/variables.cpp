#include "formats/aiger/variables.hpp"

#include <fmt/core.h>

namespace kavy {

Lit FileLiterals::find(Lit name) const {
  const auto found = sparse.find(name.var());
  Lit value = found != sparse.end() ? found->second : kNoLit;
  if (name.var() < dense.size()) value = dense[name.var()];
  return value == kNoLit ? value : value ^ name.negated();
}

AigerVariables::AigerVariables(std::size_t highest, std::size_t count, Aig& aig,
                               const AigerScanner& scanner)
    : aig_(aig), scanner_(scanner) {
  if (highest <= 4 * count) dense_.resize(highest + 1);
  slot(0).value = kFalse;
}

AigerVariables::Entry& AigerVariables::new_entry(FileLit name) {
  const std::uint32_t code = name.lit.code();
  if (name.lit.negated() || name.lit.is_constant()) {
    scanner_.fail_at(name.line,
                     fmt::format("cannot define literal {}: it must be even and above 1", code));
  }
  Entry& fresh = slot(name.lit.var());
  if (fresh.defined())
    scanner_.fail_at(name.line, fmt::format("literal {} is defined twice", code));
  return fresh;
}

const AigerVariables::Entry& AigerVariables::entry(FileLit name) const {
  const Var var = name.lit.var();
  if (!dense_.empty() && dense_[var].defined()) return dense_[var];
  if (const auto found = sparse_.find(var); found != sparse_.end()) return found->second;
  scanner_.fail_at(name.line, fmt::format("literal {} is never defined", name.lit.code()));
}

Lit AigerVariables::unless_cut(Var var, Lit value) const {
  const auto found = cuts_.find(var);
  return found == cuts_.end() ? value : found->second;
}

void AigerVariables::define(FileLit name, Lit value) {
  new_entry(name).value = unless_cut(name.lit.var(), value);
}

void AigerVariables::define_gate(FileLit name, Lit left, Lit right) {
  new_entry(name).gate = static_cast<std::uint32_t>(gates_.size());
  gates_.push_back({name, left, right});
}

Lit AigerVariables::value(FileLit name) const { return entry(name).value ^ name.lit.negated(); }

FileLiterals AigerVariables::all_values() const {
  FileLiterals literals;
  literals.dense.reserve(dense_.size());
  for (const Entry& each : dense_) literals.dense.push_back(each.value);
  for (const auto& [var, each] : sparse_) literals.sparse.emplace(var, each.value);
  return literals;
}

void AigerVariables::build_gates(Effort& effort) {
  std::vector<std::uint32_t> path;
  for (std::uint32_t root = 0; root < gates_.size(); ++root) {
    if (!gates_[root].entered) path.push_back(root);
    while (!path.empty()) {
      effort.spend(5);
      Gate& gate = gates_[path.back()];
      gate.entered = true;
      const FileLit left = {gate.left, gate.name.line};
      const FileLit right = {gate.right, gate.name.line};
      const Entry& operand = entry(left).value == kNoLit ? entry(left) : entry(right);
      if (operand.value != kNoLit) {
        const Var var = gate.name.lit.var();
        slot(var).value = unless_cut(var, aig_.make_and(value(left), value(right)));
        path.pop_back();
      } else if (gates_[operand.gate].entered) {
        scanner_.fail_at(gate.name.line,
                         fmt::format("gate {} is part of a cycle", gate.name.lit.code()));
      } else {
        path.push_back(operand.gate);
      }
    }
  }
}

}  // namespace kavy
