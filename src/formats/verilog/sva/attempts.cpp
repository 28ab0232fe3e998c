#include "formats/verilog/sva/attempts.hpp"

#include <algorithm>
#include <map>

#include "formats/verilog/sva/triggers.hpp"

namespace kavy::sva {
namespace {

/// Samples what an expression reads of the design, but not its local variables.
class Sampler {
 public:
  Sampler(const Assertion& assertion, WordBuilder& words, Steps& steps)
      : assertion_(assertion), words_(words), steps_(steps) {
    if (steps.are_cycles() || assertion.locals.empty()) return;
    reads_local_.resize(words.model().nodes.size());
    for (const Local& local : assertion.locals) reads_local_[local.placeholder] = true;
    for (NodeId id = 0; id < reads_local_.size(); ++id) {
      for (const NodeId operand : words.model().nodes[id].operands()) {
        if (reads_local_[operand]) reads_local_[id] = true;
      }
    }
  }

  void sample(Expr& expr) {
    if (expr.condition != kNoNode) expr.condition = sample(expr.condition, expr.clock);
    for (LocalAssignment& each : expr.assignments) each.value = sample(each.value, expr.clock);
    for (Expr& operand : expr.operands) sample(operand);
  }

 private:
  NodeId sample(NodeId id, std::size_t clock) {
    if (const auto found = sampled_.find({id, clock}); found != sampled_.end())
      return found->second;
    NodeId result = id;
    if (reads_local_.empty() || !reads_local_[id]) {
      result = steps_.sampled(assertion_.clocks[clock], id);
    } else if (const WordNode node = words_.node(id); node.op != Op::input) {
      std::vector<NodeId> operands;
      for (const NodeId operand : node.operands()) operands.push_back(sample(operand, clock));
      result = words_.remake(node, operands);
    }
    return sampled_[{id, clock}] = result;
  }

  const Assertion& assertion_;
  WordBuilder& words_;
  Steps& steps_;
  std::vector<bool> reads_local_;
  std::map<std::pair<NodeId, std::size_t>, NodeId> sampled_;
};

/// Liveness assumes that no input clock stops for good.
bool may_stop(const Clock& clock, const WordBuilder& words, const Steps& steps) {
  if (clock.enable != kNoNode) return true;
  return !steps.are_cycles() && !clock.edges.empty() &&
         std::ranges::none_of(clock.edges,
                              [&](Edge edge) { return words.node(edge.signal).op == Op::input; });
}

/// The first tick, if `enable` held in step 0.
NodeId first_tick(NodeId tick, NodeId enable, WordBuilder& words) {
  const NodeId now = words.both(words.in_step_zero(), enable);
  if (words.is_ones(tick)) return now;
  const NodeId before = words.state({1}, words.bit(false));
  const NodeId waiting = words.either(now, before);
  words.set_next(before, words.both(waiting, words.invert(tick)));
  return words.both(waiting, tick);
}

}  // namespace

Attempts sample(const Assertion& assertion, WordBuilder& words, Steps& steps, NodeId running) {
  Attempts attempts;
  attempts.directive = assertion.directive;
  attempts.title = assertion.place + (assertion.name.empty() ? "" : ": " + assertion.name);
  attempts.property = assertion.property;
  attempts.locals = assertion.locals;
  attempts.signals = assertion.signals;
  Sampler(assertion, words, steps).sample(attempts.property);
  if (assertion.directive == Directive::cover) {
    attempts.property = without_vacuity(attempts.property, words.bit(true));
  }
  for (const Clock& clock : assertion.clocks) {
    attempts.clocks.push_back({steps.tick(clock), may_stop(clock, words, steps)});
  }

  const Clock& leading = assertion.clocks.front();
  const NodeId tick = attempts.clocks.front().tick;
  NodeId enable = assertion.enable == kNoNode ? words.bit(true) : assertion.enable;
  if (assertion.is_initial) {
    attempts.begins = first_tick(tick, enable, words);
  } else {
    if (assertion.directive != Directive::assumption) enable = words.both(enable, running);
    attempts.begins = words.both(tick, steps.sampled(leading, enable));
  }
  attempts.keep_beginning = !assertion.is_initial && assertion.enable == kNoNode;
  // Seen as a register sees its reset, and in every step, not only at ticks.
  attempts.disabled =
      assertion.disable == kNoNode ? words.bit(false) : steps.sampled(leading, assertion.disable);
  return attempts;
}

}  // namespace kavy::sva
