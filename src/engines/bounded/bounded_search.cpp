#include "engines/bounded/bounded_search.hpp"

#include <algorithm>

namespace kavy {

BoundedSearch::BoundedSearch(const TransitionSystem& system, Effort& effort, BackendKind backend)
    : system_(system),
      unroller_(system, Unroller::Start::reset, effort),
      solver_(unroller_.aig(), backend, effort) {}

Answer BoundedSearch::reach(std::span<const Lit> targets, int first, int last, Ticks deadline) {
  for (; constrained_steps_ <= first; ++constrained_steps_) {
    for (const Lit lit : system_.constraints)
      solver_.require(unroller_.at(lit, constrained_steps_));
  }
  Aig& aig = unroller_.aig();
  first_ = first;
  hits_.clear();
  // A run may end at its hit, so later constraints cannot simply be required.
  Lit alive = kTrue;
  for (int step = first; step <= last; ++step) {
    if (step > first) alive = aig.make_and(alive, unroller_.constraints_at(step));
    Lit hit = kFalse;
    for (const Lit target : targets) hit = aig.make_or(hit, unroller_.at(target, step));
    hits_.push_back(aig.make_and(alive, hit));
  }
  const Lit some_hit = aig.make_or(hits_);
  if (some_hit == kFalse) return Answer::unsat;
  for (const Lit hit : hits_) solver_.encode(hit);
  const Answer answer = solver_.solve({&some_hit, 1}, deadline);
  if (answer == Answer::unsat) solver_.require(~some_hit);
  return answer;
}

Counterexample BoundedSearch::counterexample() const {
  const auto value_of = [&](Lit leaf, int step) {
    const Lit copy = unroller_.find(leaf, step);
    return copy != kNoLit && solver_.is_true(copy);
  };
  Counterexample run;
  for (const Latch& latch : system_.latches) {
    run.initial_state.push_back(latch.reset == kTrue || value_of(latch.current, 0));
  }
  const auto hit = std::ranges::find_if(hits_, [&](Lit lit) { return solver_.is_true(lit); });
  for (int step = 0; step <= first_ + (hit - hits_.begin()); ++step) {
    std::vector<bool>& values = run.inputs.emplace_back();
    for (const Lit input : system_.inputs) values.push_back(value_of(input, step));
  }
  return run;
}

std::optional<Counterexample> shortest_run(const TransitionSystem& system, Lit target, int first,
                                           int last, Effort& effort) {
  constexpr Ticks kBudget = 50 * kTicksPerMillisecond;
  if (first > last) return std::nullopt;
  const Ticks deadline = effort.spent() + kBudget;
  BoundedSearch search(system, effort);
  for (int step = first; step <= last && effort.spent() < deadline; ++step) {
    if (search.reach({&target, 1}, step, step, deadline) == Answer::sat)
      return search.counterexample();
  }
  return std::nullopt;
}

}  // namespace kavy
