#pragma once

#include <vector>

#include "circuit/aig.hpp"
#include "support/effort.hpp"

namespace kavy {

/// "These premises imply these goals", over the signals of an Aig. CaDiCaL decides it, through an
/// encoder that the engines do not use.
class Implication {
 public:
  using Clause = std::vector<Lit>;

  explicit Implication(const Aig& aig) : aig_(aig) {}

  void assume(Lit signal) { split(signal, false); }
  void assume(Clause clause) { add(std::move(clause), false); }
  /// A goal is proved from the premises and goals that were given before it. One that repeats any
  /// of those is dropped.
  void require(Lit signal) { split(signal, true); }
  void require(Clause clause) { add(std::move(clause), true); }

  bool holds(Effort& effort) const;

 private:
  struct Statement {
    Clause clause;
    bool is_goal;
  };

  void split(Lit signal, bool is_goal);
  void add(Clause clause, bool is_goal);
  std::vector<const Statement*> without_outright_goals(Effort& effort) const;

  const Aig& aig_;
  std::vector<Statement> statements_;
  /// By literal: whether it is already a premise or a goal.
  std::vector<bool> stated_;
};

}  // namespace kavy
