#include <algorithm>

#include "cache/recall.hpp"
#include "evidence/checker.hpp"
#include "evidence/replay.hpp"

namespace kavy::cache {
namespace {

std::vector<bool> rearranged(const std::vector<bool>& values,
                             const std::vector<std::size_t>& places, std::size_t size) {
  std::vector<bool> result(size);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (places[i] != kUnmatched) result[places[i]] = values[i];
  }
  return result;
}

/// Gives each latch with a reset today's value. Reset functions form no cycle, so this ends.
void apply_resets(const TransitionSystem& system, Counterexample& run, Effort& effort) {
  std::vector<Lit> resets;
  for (const Latch& latch : system.latches) resets.push_back(latch.reset);
  const bool has_functions = std::ranges::any_of(system.latches, &Latch::has_reset_function);
  for (std::size_t i = 0; i < resets.size(); ++i) {
    if (resets[i].is_constant()) run.initial_state[i] = resets[i] == kTrue;
  }
  for (std::vector<bool> before; has_functions && before != run.initial_state;) {
    before = run.initial_state;
    Replay replay(system, run, resets);
    replay.advance(effort);
    for (std::size_t i = 0; i < resets.size(); ++i) run.initial_state[i] = replay.value(resets[i]);
  }
}

bool end_at_target(const Today& today, Lit target, Counterexample& run, int first) {
  Replay replay(today.system, run, {target});
  while (replay.advance(today.effort)) {
    if (static_cast<int>(replay.step()) < first || !replay.value(target)) continue;
    run.inputs.resize(replay.step() + 1);
    return true;
  }
  return false;
}

}  // namespace

std::optional<Counterexample> recall_trace(const Today& today, const StoredTrace& stored, int first,
                                           int last) {
  const TransitionSystem& system = today.system;
  const std::size_t index = today.matching.properties[stored.property];
  const Property& property = system.properties[index];
  const bool is_lasso = property.kind == PropertyKind::liveness;
  if (is_lasso != stored.run.loop_start.has_value()) return std::nullopt;

  Counterexample run;
  run.loop_start = stored.run.loop_start;
  run.initial_state =
      rearranged(stored.run.initial_state, today.matching.latches, system.latches.size());
  for (const std::vector<bool>& inputs : stored.run.inputs) {
    run.inputs.push_back(rearranged(inputs, today.matching.inputs, system.inputs.size()));
    today.effort.spend(1 + system.inputs.size());
  }
  apply_resets(system, run, today.effort);
  if (!is_lasso && !end_at_target(today, property.target, run, first)) return std::nullopt;
  if (run.depth() > last || check_counterexample(system, index, run, today.effort))
    return std::nullopt;
  return run;
}

}  // namespace kavy::cache
