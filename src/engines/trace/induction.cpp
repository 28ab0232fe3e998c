#include "engines/trace/induction.hpp"

#include "support/random.hpp"

namespace kavy {

Induction::Induction(Trace& trace)
    : trace_(trace),
      encoding_(trace.encoding()),
      known_steps_(trace),
      activity_(encoding_.state_bound()) {
  if (trace.job().seed == 0) return;
  Random random(trace.job().seed);
  for (double& activity : activity_) activity = static_cast<double>(random.below(1000)) * 1e-6;
}

bool Induction::holds(Level frame, const Cube& cube) {
  sort_by_activity(clause_ = cube);
  return query(frame, false, true);
}

bool Induction::holds_in_order(Level frame, const Cube& cube, bool same_cone) {
  clause_.assign(cube.rbegin(), cube.rend());
  return query(frame, same_cone, true);
}

bool Induction::has_no_predecessor(Level frame, const Cube& cube) {
  sort_by_activity(clause_ = cube);
  return query(frame, false, false);
}

bool Induction::query(Level frame, bool same_cone, bool assume_lemma) {
  solver_ = &trace_.solver(frame);
  assumptions_.clear();
  for (Lit& lit : clause_) {
    assumptions_.push_back(encoding_.next(lit));
    lit = ~lit;
  }
  if (!assume_lemma) clause_.clear();
  if (same_cone) {
    solver_->widen_focus(assumptions_);
  } else {
    solver_->focus(assumptions_);
  }
  solver_->widen_focus(clause_);
  trace_.job().effort.spend(20 + 4 * assumptions_.size());
  if (solver_->solve(assumptions_, clause_) == Answer::unsat) return true;
  known_steps_.remember(*solver_, frame);
  return false;
}

Cube Induction::core(const Cube& cube) const {
  const auto is_needed = [&](Lit lit) { return solver_->in_core(encoding_.next(lit)); };
  Cube needed;
  std::ranges::copy_if(cube, std::back_inserter(needed), is_needed);
  if (!encoding_.meets_init(needed)) return needed;
  const Lit apart = std::ranges::max(cube, {}, [&](Lit lit) {
    return encoding_.is_false_initially(lit) ? activity_[lit.var()] : -1;
  });
  needed.clear();
  std::ranges::copy_if(cube, std::back_inserter(needed),
                       [&](Lit lit) { return lit == apart || is_needed(lit); });
  return needed;
}

std::vector<bool> Induction::obstacle() const {
  std::vector<bool> is_false(2 * std::size_t{encoding_.state_bound()});
  for (const Var var : solver_->domain()) {
    if (encoding_.is_state(var)) is_false[Lit(var, solver_->is_true(Lit(var))).code()] = true;
  }
  return is_false;
}

void Induction::sort_by_activity(Cube& cube) const {
  std::ranges::sort(cube, [&](Lit a, Lit b) {
    const double first = activity_[a.var()];
    const double second = activity_[b.var()];
    return first != second ? first > second : b < a;
  });
}

void Induction::reward(const Cube& cube) {
  constexpr double kDecay = 0.99;
  constexpr double kHuge = 1e100;
  if (!trace_.job().techniques.has(Technique::activity)) return;
  for (const Lit lit : cube) activity_[lit.var()] += reward_;
  reward_ /= kDecay;
  if (reward_ < kHuge) return;
  for (double& activity : activity_) activity /= kHuge;
  reward_ /= kHuge;
}

}  // namespace kavy
