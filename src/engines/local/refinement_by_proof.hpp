#pragma once

#include <vector>

#include "circuit/unroller.hpp"
#include "engines/engine.hpp"
#include "engines/local/visibility.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {

/// Finds the parts that a refutation of all runs of some length needs (proof-based abstraction).
class RefinementByProof {
 public:
  explicit RefinementByProof(const Job& job);

  /// Whether Bad is reached in this step. If not, reveals what shows that. The solver gives up
  /// after `patience`, which may be kNever.
  Answer refine(int depth, Visibility& visible, Ticks patience);

 private:
  TransitionSystem with_switches();

  const Job& job_;
  std::vector<Lit> switches_;
  TransitionSystem switched_ = with_switches();
  Unroller unroller_;
  CircuitSolver solver_;
};

}  // namespace kavy
