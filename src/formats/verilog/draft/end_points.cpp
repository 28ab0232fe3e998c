#include "formats/verilog/draft/end_points.hpp"

#include "formats/verilog/sva/compile.hpp"

namespace kavy::draft {
namespace {

/// Takes the states from node `first` on, which change in every step, and lets them change only
/// at the clock's ticks. Returns what becomes of `output`.
NodeId put_on_clock(Draft& draft, NodeId first, NodeId output, const Clock& clock, Steps& steps) {
  WordBuilder& words = draft.words;
  const auto end = static_cast<NodeId>(draft.model.nodes.size());
  std::vector<NodeId> copies;
  const auto copy = [&](NodeId id) { return id < first ? id : copies[id - first]; };
  for (NodeId id = first; id < end; ++id) {
    const WordNode node = words.node(id);
    std::vector<NodeId> operands;
    for (const NodeId operand : node.operands()) operands.push_back(copy(operand));
    copies.push_back(node.op == Op::state ? draft.new_wire(node.sort)
                     : operands.empty()   ? id
                                          : words.remake(node, operands));
  }
  for (NodeId id = first; id < end; ++id) {
    if (words.node(id).op != Op::state) continue;
    const WordVariable state = draft.model.state_of(id);
    draft.define(copy(id), steps.delayed(clock, copy(state.next), state.init));
  }
  return copy(output);
}

}  // namespace

/// Like any signal, the wire has before a tick the value that the tick will see.
void build_end_points(Draft& draft, Steps& steps) {
  WordBuilder& words = draft.words;
  Steps every_step(words, true);
  for (const EndPoint& point : draft.end_points) {
    const sva::Attempts attempts = sva::sample(point.sequence, words, every_step, words.bit(true));
    const auto first = static_cast<NodeId>(draft.model.nodes.size());
    const NodeId ends = sva::compile_end_points(attempts, words);
    const Clock& clock = draft.processes[point.clock].clock;
    const NodeId clocked = put_on_clock(draft, first, ends, clock, steps);
    draft.define(point.wire, clock.enable == kNoNode ? clocked : words.both(clocked, clock.enable));
  }
}

}  // namespace kavy::draft
