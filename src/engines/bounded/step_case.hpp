#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engines/bounded/bounded_search.hpp"
#include "engines/exchange.hpp"

namespace kavy {

/// The formula of an induction step: a run of steps 0 to k that starts in any state, and keeps to
/// the constraints and to the known invariants.
class StepCase {
 public:
  StepCase(const TransitionSystem& system, BackendKind backend, Effort& effort);

  int k() const { return k_; }
  void deepen();

  /// No step, be it added later, is in this cube.
  void exclude(Cube cube);
  /// The same for the pool's cubes since the last call.
  void learn_from(const InvariantPool& pool);
  const std::vector<Cube>& excluded() const { return excluded_; }

  Lit at(Lit signal, int step) { return unroller_.at(signal, step); }
  /// Says that the signal is false in steps 0 to k - 1.
  Lit avoids(Lit signal);
  Aig& aig() { return unroller_.aig(); }
  CircuitSolver& solver() { return solver_; }

  /// After sat.
  Counterexample run() const { return run_of(system_, unroller_, solver_, k_); }

 private:
  void constrain(int step);
  void exclude_at(const Cube& cube, int step);

  const TransitionSystem& system_;
  Unroller unroller_;
  CircuitSolver solver_;
  std::vector<Cube> excluded_;
  std::size_t seen_in_pool_ = 0;
  int k_ = 0;
};

}  // namespace kavy
