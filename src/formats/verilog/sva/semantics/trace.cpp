#include "formats/verilog/sva/semantics/trace.hpp"

#include <utility>

namespace kavy::sva {

Trace::Trace(const WordModel& model, const Attempts& attempts, WordRun run,
             std::optional<std::size_t> loop_start, Effort& effort)
    : model_(model),
      locals_(attempts.locals),
      run_(std::move(run)),
      loop_start_(loop_start),
      words_(model, run_, effort),
      reads_local_(model.nodes.size()),
      places_(model.nodes.size(), kNoNode) {
  for (const Local& local : locals_) reads_local_[local.placeholder] = true;
  for (NodeId id = 0; id < model.nodes.size(); ++id) {
    for (const NodeId operand : model.nodes[id].operands()) {
      if (reads_local_[operand]) reads_local_[id] = true;
    }
  }
  watch(attempts.property);
  for (const Ticking clock : attempts.clocks) watch(clock.tick);
  for (const NodeId node : {attempts.begins, attempts.disabled, attempts.chosen}) watch(node);
  while (values_.size() < run_.size()) {
    words_.advance();
    std::vector<Number>& step = values_.emplace_back();
    for (const NodeId node : watched_) step.push_back(words_.values()[node]);
  }
}

void Trace::watch(const Expr& expr) {
  watch(expr.condition);
  for (const LocalAssignment& assignment : expr.assignments) watch(assignment.value);
  for (const Expr& operand : expr.operands) watch(operand);
}

void Trace::watch(NodeId node) {
  if (node == kNoNode || places_[node] != kNoNode) return;
  places_[node] = static_cast<NodeId>(watched_.size());
  watched_.push_back(node);
  if (!reads_local_[node]) return;
  for (const NodeId operand : model_.nodes[node].operands()) watch(operand);
}

Number Trace::value(NodeId node, std::size_t step, const Valuation& locals) {
  std::map<NodeId, Number> known;
  for (std::size_t i = 0; i < locals.size(); ++i) known[locals_[i].placeholder] = locals[i];
  return value(node, step, known);
}

const Number& Trace::value(NodeId node, std::size_t step, std::map<NodeId, Number>& known) {
  if (!reads_local_[node]) return values_[step][places_[node]];
  if (const auto found = known.find(node); found != known.end()) return found->second;
  Evaluator::Operands operands = {};
  for (std::size_t i = 0; i < model_.nodes[node].operands().size(); ++i) {
    operands[i] = &value(model_.nodes[node].args[i], step, known);
  }
  return known[node] = words_.operate(node, operands);
}

}  // namespace kavy::sva
