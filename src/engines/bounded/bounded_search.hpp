#pragma once

#include <optional>
#include <span>

#include "circuit/unroller.hpp"
#include "engines/exchange.hpp"
#include "evidence/counterexample.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {

/// Incremental search for runs from the initial states that reach a signal.
class BoundedSearch {
 public:
  BoundedSearch(const TransitionSystem& system, Effort& effort,
                BackendKind backend = BackendKind::light);

  /// The signal is known to be true in every step of every run.
  void add_lemma(Lit lemma);

  /// Can a run reach one of `targets` in a step from `first` to `last`? `first` never decreases.
  Answer reach(std::span<const Lit> targets, int first, int last, Ticks deadline = kNever);

  /// After sat: the run, up to the first of those steps where it reaches a target.
  Counterexample counterexample() const;

 private:
  Answer reach_by_cases(std::vector<Cube> cases, int splits, Ticks deadline);

  const TransitionSystem& system_;
  Unroller unroller_;
  CircuitSolver solver_;
  Effort& effort_;
  BackendKind backend_;
  std::vector<Lit> lemmas_;
  int constrained_steps_ = 0;
  int first_ = 0;
  /// For each step from first_ on: a target is reached there, within the constraints.
  std::vector<Lit> hits_;
};

/// Steps 0 to `last` of the solver's model of an unrolling.
Counterexample run_of(const TransitionSystem& system, const Unroller& unroller,
                      const CircuitSolver& solver, int last);

/// People read traces, so a moment goes into finding the shortest run to the target that ends in a
/// step from `first` to `last`. Nothing if there is none, or if it takes longer to find.
std::optional<Counterexample> shortest_run(const TransitionSystem& system, Lit target, int first,
                                           int last, Effort& effort);

}  // namespace kavy
