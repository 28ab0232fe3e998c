#pragma once

#include "engines/trace/lifter.hpp"

namespace kavy {

/// How hard generalisation works on counterexamples to generalisation, or CTGs (Hassan, Bradley
/// and Somenzi, "Better Generalization in IC3").
struct CtgEffort {
  /// How many CTGs in a row are blocked before a literal is given up.
  int in_a_row = 0;
  /// How many states, the CTG and its predecessors, may be tried for each.
  int states = 1;
};

/// The paper's PdrIndGen: turns a blocked cube into a short lemma at a high level.
class Generalizer {
 public:
  Generalizer(Trace& trace, Induction& induction, Lifter& lifter)
      : trace_(trace), encoding_(trace.encoding()), induction_(induction), lifter_(lifter) {}

  /// The last query has shown `cube` inductive relative to F_(level-1). Adds a lemma that excludes
  /// it.
  const Lemma& learn(const Cube& cube, Level level, CtgEffort effort);

 private:
  Cube pdr_ind_gen(Cube cube, Level level, CtgEffort effort);
  void order_for_dropping(Cube& cube, Level level) const;
  bool is_inductive(const Cube& cube, std::size_t kept, Level level, CtgEffort effort);
  bool shrink_to_inductive(Cube& cube, std::size_t kept, Level level);
  bool holds(const Cube& cube, Level level);
  bool block_ctg(const Cube& cube, Level level, int& states_left);

  Trace& trace_;
  const Encoding& encoding_;
  Induction& induction_;
  Lifter& lifter_;
  bool cone_is_current_ = false;
  std::uint64_t generalised_ = 0;
};

}  // namespace kavy
