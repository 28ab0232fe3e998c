#include <fmt/core.h>

#include <algorithm>

#include "evidence/checker.hpp"
#include "evidence/replay.hpp"

namespace kavy {
namespace {

Flaw check_shape(const TransitionSystem& system, const Counterexample& run) {
  if (run.inputs.empty()) return "the trace has no step";
  if (run.initial_state.size() != system.latches.size()) {
    return fmt::format("the trace has {} latches and the model {}", run.initial_state.size(),
                       system.latches.size());
  }
  for (const std::vector<bool>& inputs : run.inputs) {
    if (inputs.size() == system.inputs.size()) continue;
    return fmt::format("the trace has {} inputs and the model {}", inputs.size(),
                       system.inputs.size());
  }
  return {};
}

/// The signals that the loop of a liveness counterexample must pass through.
std::vector<Lit> recurring_signals(const TransitionSystem& system, const Property& property) {
  std::vector<Lit> signals = property.justice;
  signals.insert(signals.end(), system.fairness.begin(), system.fairness.end());
  return signals;
}

Replay replay_for(const TransitionSystem& system, const Property& property,
                  const Counterexample& run) {
  const bool lasso = property.kind == PropertyKind::liveness;
  std::vector<Lit> watched =
      lasso ? recurring_signals(system, property) : std::vector<Lit>{property.target};
  watched.insert(watched.end(), system.constraints.begin(), system.constraints.end());
  for (const Latch& latch : system.latches) {
    if (lasso || latch.has_reset_function()) watched.push_back(latch.current);
  }
  return {system, run, std::move(watched)};
}

Flaw check_step(const TransitionSystem& system, const Replay& replay) {
  for (std::size_t i = 0; replay.step() == 0 && i < system.latches.size(); ++i) {
    const Latch& latch = system.latches[i];
    if (replay.value(latch.current) == replay.value(latch.reset)) continue;
    return fmt::format("latch {} does not start at its reset value", i);
  }
  for (std::size_t i = 0; i < system.constraints.size(); ++i) {
    if (replay.value(system.constraints[i])) continue;
    return fmt::format("constraint {} is violated in step {}", i, replay.step());
  }
  return {};
}

Flaw check_path(const TransitionSystem& system, const Property& property, const Counterexample& run,
                bool any_step, Effort& effort) {
  Replay replay = replay_for(system, property, run);
  while (replay.advance(effort)) {
    if (Flaw flaw = check_step(system, replay)) return flaw;
    const bool counts = any_step || replay.step() + 1 == run.inputs.size();
    if (counts && replay.value(property.target)) return {};
  }
  return fmt::format("the trace does not reach '{}' in step {}{}", property.name, run.depth(),
                     any_step ? " or before" : "");
}

Flaw check_lasso(const TransitionSystem& system, const Property& property,
                 const Counterexample& run, Effort& effort) {
  if (!run.loop_start || *run.loop_start >= run.inputs.size()) return "the trace has no loop";
  const std::size_t loop_start = *run.loop_start;
  std::vector<Lit> awaited = recurring_signals(system, property);
  std::vector<bool> loop_state;
  Replay replay = replay_for(system, property, run);
  while (replay.advance(effort)) {
    if (Flaw flaw = check_step(system, replay)) return flaw;
    if (replay.step() < loop_start) continue;
    if (replay.step() == loop_start) loop_state = replay.state();
    std::erase_if(awaited, [&](Lit signal) { return replay.value(signal); });
  }
  if (replay.next_state() != loop_state) {
    return fmt::format("the last step does not lead back to step {}", loop_start);
  }
  if (!awaited.empty()) {
    return fmt::format("a justice or fairness signal of '{}' never holds in the loop",
                       property.name);
  }
  return {};
}

/// The earliest start gives the longest loop, which sees every signal that a shorter one does.
std::optional<std::size_t> earliest_loop_start(const TransitionSystem& system,
                                               const Property& property, const Counterexample& run,
                                               Effort& effort) {
  Replay to_the_end = replay_for(system, property, run);
  while (to_the_end.advance(effort)) {
  }
  const std::vector<bool> final_state = to_the_end.next_state();
  for (Replay replay = replay_for(system, property, run); replay.advance(effort);) {
    if (replay.state() == final_state) return replay.step();
  }
  return {};
}

}  // namespace

Flaw check_counterexample(const TransitionSystem& system, std::size_t property,
                          const Counterexample& run, Effort& effort) {
  if (Flaw flaw = check_shape(system, run)) return flaw;
  const Property& failing = system.properties.at(property);
  if (failing.kind == PropertyKind::liveness) return check_lasso(system, failing, run, effort);
  return check_path(system, failing, run, /*any_step=*/false, effort);
}

Flaw check_induction_trace(const TransitionSystem& system, std::size_t property,
                           const Counterexample& run, Effort& effort) {
  TransitionSystem without_resets = system;
  for (Latch& latch : without_resets.latches) latch.reset = latch.current;
  return check_counterexample(without_resets, property, run, effort);
}

Flaw check_unmarked_run(const TransitionSystem& system, std::size_t property, Counterexample run,
                        Effort& effort) {
  if (Flaw flaw = check_shape(system, run)) return flaw;
  const Property& failing = system.properties.at(property);
  if (failing.kind != PropertyKind::liveness) {
    return check_path(system, failing, run, /*any_step=*/true, effort);
  }
  run.loop_start = earliest_loop_start(system, failing, run, effort);
  return check_lasso(system, failing, run, effort);
}

}  // namespace kavy
