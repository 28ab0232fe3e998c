#include "formats/verilog/steps.hpp"

namespace kavy {

NodeId Steps::tick(const Clock& clock) {
  NodeId ticks = words_.bit(!acts_a_step_later(clock));
  if (acts_a_step_later(clock)) {
    for (const Edge edge : clock.edges) {
      const NodeId level = edge.rising ? edge.signal : words_.invert(edge.signal);
      // No edge leads into step 0.
      const NodeId before = words_.previous(level, words_.bit(true));
      ticks = words_.either(ticks, words_.both(level, words_.invert(before)));
    }
  }
  return clock.enable == kNoNode ? ticks : words_.both(ticks, sampled(clock, clock.enable));
}

NodeId Steps::sampled(const Clock& clock, NodeId value) {
  if (!acts_a_step_later(clock) || words_.is_constant(value)) return value;
  if (words_.model().sort(value).is_array()) return words_.previous(value, kNoNode);
  return words_.previous(value, words_.constant(words_.width(value), 0));
}

NodeId Steps::delayed(const Clock& clock, NodeId input, NodeId initial) {
  const NodeId stored = words_.state(words_.model().sort(input), initial);
  const NodeId ticks = tick(clock);
  const NodeId updated = words_.ite(ticks, sampled(clock, input), stored);
  words_.set_next(stored, updated);
  return acts_a_step_later(clock) ? updated : stored;
}

}  // namespace kavy
