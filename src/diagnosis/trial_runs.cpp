#include "diagnosis/trial_runs.hpp"

#include <bit>

#include "diagnosis/used_inputs.hpp"

namespace kavy {

TrialRuns::TrialRuns(const TransitionSystem& system, Lit target, std::size_t first, Effort& effort)
    : system_(system), target_(target), first_(first), effort_(effort), values_(system.aig.size()) {
  effort.spend(system.aig.size());
  const std::vector<bool> cone = cone_of_run(system, target);
  for (std::size_t i = 0; i < system.inputs.size(); ++i) {
    if (cone[system.inputs[i].var()]) inputs_.push_back(i);
  }
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    if (cone[system.latches[i].current.var()]) latches_.push_back(i);
  }
  for (Var var = 1; var < cone.size(); ++var) {
    if (cone[var] && system.aig.is_gate(var)) gates_.push_back(var);
  }
}

std::array<int, TrialRuns::kLanes> TrialRuns::run(const std::vector<bool>& initial_state,
                                                  std::size_t steps, const Stimulus& stimulus) {
  std::array<int, kLanes> hits;
  hits.fill(kMissed);
  std::vector<Lanes> inputs(inputs_.size());
  std::vector<Lanes> state;
  for (const std::size_t latch : latches_) state.push_back(all_if(initial_state[latch]));
  Lanes open = all_if(true);
  for (std::size_t step = 0; step < steps && open != 0; ++step) {
    effort_.spend(10 + (gates_.size() + 2 * state.size() + 2 * inputs.size()) / 4);
    stimulus(step, inputs);
    for (std::size_t i = 0; i < inputs.size(); ++i)
      values_[system_.inputs[inputs_[i]].var()] = inputs[i];
    for (std::size_t i = 0; i < state.size(); ++i)
      values_[system_.latches[latches_[i]].current.var()] = state[i];
    for (const Var gate : gates_)
      values_[gate] = at(system_.aig.left(gate)) & at(system_.aig.right(gate));
    for (std::size_t i = 0; i < state.size(); ++i) {
      const Latch& latch = system_.latches[latches_[i]];
      if (step == 0) open &= ~(at(latch.current) ^ at(latch.reset));
      state[i] = at(latch.next);
    }
    for (const Lit constraint : system_.constraints) open &= at(constraint);
    Lanes reached = step >= first_ ? open & at(target_) : 0;
    open &= ~reached;
    for (; reached != 0; reached &= reached - 1)
      hits[std::countr_zero(reached)] = static_cast<int>(step);
  }
  return hits;
}

}  // namespace kavy
