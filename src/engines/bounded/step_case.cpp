#include "engines/bounded/step_case.hpp"

#include <algorithm>
#include <utility>

namespace kavy {

StepCase::StepCase(const TransitionSystem& system, BackendKind backend, Effort& effort)
    : system_(system),
      unroller_(system, Unroller::Start::anywhere, effort),
      solver_(unroller_.aig(), backend, effort) {
  constrain(0);
}

void StepCase::deepen() { constrain(++k_); }

void StepCase::constrain(int step) {
  for (const Lit lit : system_.constraints) solver_.require(at(lit, step));
  for (const Cube& cube : excluded_) exclude_at(cube, step);
}

void StepCase::exclude_at(const Cube& cube, int step) {
  std::vector<Lit> clause;
  for (const Lit lit : cube) clause.push_back(~at(lit, step));
  solver_.add_clause(clause);
}

void StepCase::exclude(Cube cube) {
  for (int step = 0; step <= k_; ++step) exclude_at(cube, step);
  excluded_.push_back(std::move(cube));
}

void StepCase::learn_from(const InvariantPool& pool) {
  // The pool's system may have gained gates that this one lacks.
  const auto is_known = [&](Lit lit) { return lit.var() < system_.aig.size(); };
  for (Cube& cube : pool.fetch(seen_in_pool_)) {
    if (std::ranges::all_of(cube, is_known)) exclude(std::move(cube));
  }
}

Lit StepCase::avoids(Lit signal) {
  Lit so_far = kTrue;
  for (int step = 0; step < k_; ++step) so_far = aig().make_and(so_far, ~at(signal, step));
  return so_far;
}

}  // namespace kavy
