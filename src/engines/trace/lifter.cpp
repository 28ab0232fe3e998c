#include "engines/trace/lifter.hpp"

#include <stdexcept>

namespace kavy {

Lifter::Lifter(const Trace& trace, const Induction& induction)
    : job_(trace.job()),
      encoding_(trace.encoding()),
      induction_(induction),
      solver_(encoding_.cnf(), job_.effort),
      random_(job_.seed) {}

Step Lifter::to_signal(const FrameSolver& model, Lit goal) { return lift(model, {goal}); }

Step Lifter::into(const FrameSolver& model, const Cube& successor) {
  std::vector<Lit> goals;
  for (const Lit lit : successor) goals.push_back(encoding_.next(lit));
  return lift(model, std::move(goals));
}

Step Lifter::lift(const FrameSolver& model, std::vector<Lit> goals) {
  goals.insert(goals.end(), encoding_.constraints().begin(), encoding_.constraints().end());
  goals.push_back(kTrue);
  solver_.focus(goals);
  Step step;
  std::vector<Lit> assumptions;
  for (const Var var : solver_.domain()) {
    const Lit value(var, !model.is_true(Lit(var)));
    if (encoding_.is_state(var)) step.states.push_back(value);
    if (!encoding_.is_input(var)) continue;
    assumptions.push_back(value);
    if (!value.negated()) step.true_inputs.push_back(value);
  }

  const std::vector<Lit> some_goal_fails = negated(goals);
  const std::size_t input_count = assumptions.size();
  induction_.sort_by_activity(step.states);
  if (encoding_.state_bound() > encoding_.latch_count() + 1) {
    // A gate stands for many states, so the outermost gates go first.
    std::ranges::stable_sort(step.states, std::greater(), [&](Lit lit) {
      return encoding_.is_latch(lit.var()) ? 0 : lit.var();
    });
  }
  // Each order of the assumptions gives another core.
  const int rounds = job_.techniques.has(Technique::lifting) ? 3 : 0;
  for (int round = 0; round < rounds && !step.states.empty(); ++round) {
    assumptions.resize(input_count);
    assumptions.insert(assumptions.end(), step.states.begin(), step.states.end());
    if (solver_.solve(assumptions, some_goal_fails) != Answer::unsat) {
      throw std::logic_error("a predecessor does not lead to its successor");
    }
    if (std::erase_if(step.states, [&](Lit lit) { return !solver_.in_core(lit); }) == 0) break;
    if (round == 0) {
      std::ranges::reverse(step.states);
    } else {
      random_.shuffle(step.states);
    }
  }
  std::ranges::sort(step.states);
  return step;
}

}  // namespace kavy
