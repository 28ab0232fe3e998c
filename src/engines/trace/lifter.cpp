#include "engines/trace/lifter.hpp"

#include <stdexcept>
#include <utility>

namespace kavy {

Lifter::Lifter(const Trace& trace, const Induction& induction)
    : job_(trace.job()),
      encoding_(trace.encoding()),
      induction_(induction),
      solver_(encoding_.cnf(), job_.effort),
      causes_(encoding_, job_.effort) {}

Step Lifter::to_signal(const FrameSolver& model, Lit goal) { return lift(model, {goal}, true); }

Step Lifter::into(const FrameSolver& model, const Cube& successor) {
  return lift(model, goals_for(successor), true);
}

Cube Lifter::quickly_into(const FrameSolver& model, const Cube& successor) {
  return lift(model, goals_for(successor), false).states;
}

std::vector<Lit> Lifter::goals_for(const Cube& successor) const {
  std::vector<Lit> goals;
  for (const Lit lit : successor) goals.push_back(encoding_.next(lit));
  return goals;
}

Step Lifter::lift(const FrameSolver& model, std::vector<Lit> goals, bool takes_core) {
  goals.insert(goals.end(), encoding_.constraints().begin(), encoding_.constraints().end());
  goals.push_back(kTrue);
  Step step;
  std::vector<Lit> inputs;
  const auto keep = [&](Lit lit) {
    if (encoding_.is_state(lit.var())) step.states.push_back(lit);
    if (!encoding_.is_input(lit.var())) return;
    inputs.push_back(lit);
    if (!lit.negated()) step.true_inputs.push_back(lit);
  };
  if (job_.techniques.has(Technique::lifting)) {
    for (const Lit lit : causes_.of(model, goals)) keep(lit);
    if (takes_core && !step.states.empty()) shrink_to_core(step.states, std::move(inputs), goals);
  } else {
    solver_.focus(goals);
    for (const Var var : solver_.domain()) keep(Lit(var, !model.is_true(Lit(var))));
  }
  std::ranges::sort(step.states);
  return step;
}

void Lifter::shrink_to_core(Cube& states, std::vector<Lit> inputs, const std::vector<Lit>& goals) {
  induction_.sort_by_activity(states);
  if (encoding_.state_bound() > encoding_.latch_count() + 1) {
    // A gate stands for many states, so the outermost gates go first.
    std::ranges::stable_sort(states, std::greater(), [&](Lit lit) {
      return encoding_.is_latch(lit.var()) ? 0 : lit.var();
    });
  }
  std::vector<Lit> assumptions = std::move(inputs);
  assumptions.insert(assumptions.end(), states.begin(), states.end());
  solver_.focus(goals);
  if (solver_.solve(assumptions, negated(goals)) != Answer::unsat)
    throw std::logic_error("a predecessor does not lead to its successor");
  std::erase_if(states, [&](Lit lit) { return !solver_.in_core(lit); });
}

}  // namespace kavy
