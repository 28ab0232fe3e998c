#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "sat/gate_cnf.hpp"
#include "sat/solver.hpp"

namespace kavy {

/// A Solver on a circuit (a GateCnf or an AigCnf) that loads and sees only the cones in question:
/// those of its added clauses, and those of the current focus.
template <class Circuit>
class ConeSolver : private Solver {
 public:
  ConeSolver(const Circuit& circuit, Effort& effort)
      : Solver(effort), circuit_(circuit), meter_(effort) {}

  /// Ends the focus if the clause has a variable that no earlier one had.
  void add_clause(std::span<const Lit> clause) {
    make_room();
    // A unit on a leaf is settled at the root, so no query has to decide it.
    const bool is_settled = clause.size() == 1 && circuit_.operands(clause[0].var()).empty();
    const auto is_pinned = [&](Lit lit) { return is_pinned_[lit.var()] || lit.is_constant(); };
    if (!is_settled && !std::ranges::all_of(clause, is_pinned)) pin(clause);
    Solver::add_clause(clause);
  }

  /// Makes every query see the whole circuit.
  void pin_everything() {
    std::vector<Lit> all;
    for (Var var = 1; var < circuit_.size(); ++var) all.emplace_back(var);
    pin(all);
  }

  /// The next queries may mention these literals and anything in their cones.
  void focus(std::span<const Lit> roots) {
    shrink_domain(pinned_);
    widen_focus(roots);
  }

  void widen_focus(std::span<const Lit> roots) {
    make_room();
    return_to_root();
    const std::size_t first = domain().size();
    for (const Lit root : roots) {
      if (!in_domain(root.var())) widen_domain(root.var());
    }
    for (std::size_t i = first; i < domain().size(); ++i) {
      const Var var = domain()[i];
      for (const Var operand : circuit_.operands(var)) {
        if (!in_domain(operand)) widen_domain(operand);
      }
      if (!is_loaded_[var]) load(var);
    }
    meter_.spend(10 + 2 * (domain().size() - first));
  }

  using Solver::core;
  using Solver::domain;
  using Solver::in_core;
  using Solver::in_domain;
  using Solver::is_false;
  using Solver::is_true;
  using Solver::mend_models;
  using Solver::solve;

 private:
  void pin(std::span<const Lit> roots) {
    focus(roots);
    for (const Var var : domain().subspan(pinned_)) is_pinned_[var] = true;
    pinned_ = domain().size();
  }

  void make_room() {
    if (is_loaded_.size() >= circuit_.size()) return;
    const std::size_t size = std::max(circuit_.size(), is_loaded_.size() * 5 / 4);
    meter_.spend(2 * (size - is_loaded_.size()));
    reserve_variables(size);
    is_loaded_.resize(size);
    is_pinned_.resize(size);
  }

  void load(Var var) {
    is_loaded_[var] = true;
    for_each_clause(circuit_.clauses(var),
                    [&](std::span<const Lit> clause) { Solver::add_clause(clause, var); });
  }

  const Circuit& circuit_;
  Effort& meter_;
  std::vector<bool> is_loaded_;
  std::vector<bool> is_pinned_;
  /// The domain starts with this many variables that added clauses depend on.
  std::size_t pinned_ = 0;
};

}  // namespace kavy
