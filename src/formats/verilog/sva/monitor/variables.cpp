#include "formats/verilog/sva/monitor/variables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "formats/verilog/sva/monitor/refusal.hpp"

namespace kavy::sva {

bool contains(const Cube& cube, Literal literal) {
  return std::ranges::binary_search(cube, literal);
}

bool contradict(const Cube& a, const Cube& b) {
  return std::ranges::any_of(a, [&](Literal literal) { return contains(b, !literal); });
}

Variables::Variables(const std::vector<Local>& locals, WordBuilder& words)
    : locals_(locals), words_(words) {
  if (locals.size() > kMost) throw Refusal(fmt::format("it has over {} local variables", kMost));
  for (const Local& local : locals) {
    local_set_ |= only(size());
    by_placeholder_[local.placeholder] = size();
    placeholders_.push_back(local.placeholder);
  }
}

const std::string& Variables::name(VariableSet set) const {
  return locals_.at(static_cast<std::size_t>(std::countr_zero(set))).name;
}

Variable Variables::add_counter(std::uint32_t largest) {
  const NodeId input = words_.fresh(std::max<std::uint32_t>(1, std::bit_width(largest)));
  by_placeholder_[input] = size();
  placeholders_.push_back(input);
  return size() - 1;
}

VariableSet Variables::read_by(NodeId node) {
  if (by_placeholder_.empty()) return 0;
  const NodeId first = by_placeholder_.begin()->first;
  if (node < first) return 0;
  for (auto id = static_cast<NodeId>(first + reads_.size()); id <= node; ++id) {
    const WordNode& next = words_.model().nodes[id];
    VariableSet set = 0;
    for (const NodeId operand : next.operands())
      set |= operand < first ? 0 : reads_[operand - first];
    if (next.op == Op::input && by_placeholder_.contains(id)) set = only(by_placeholder_[id]);
    reads_.push_back(set);
  }
  return reads_[node - first];
}

NodeId Variables::value_after(Variable variable, const Updates& updates) const {
  const auto found = updates.find(variable);
  return found == updates.end() ? placeholder(variable) : found->second;
}

NodeId Variables::substitute(NodeId id, const Updates& updates, VariableSet changed,
                             std::unordered_map<NodeId, NodeId>& done) {
  if ((read_by(id) & changed) == 0) return id;
  if (const auto found = done.find(id); found != done.end()) return found->second;
  const WordNode old = words_.node(id);
  if (old.op == Op::input) return updates.at(by_placeholder_.at(id));
  std::vector<NodeId> operands;
  for (const NodeId operand : old.operands()) {
    operands.push_back(substitute(operand, updates, changed, done));
  }
  return done[id] = words_.remake(old, operands);
}

NodeId Variables::after(NodeId node, const Updates& updates) {
  VariableSet changed = 0;
  for (const auto& [variable, value] : updates) changed |= only(variable);
  std::unordered_map<NodeId, NodeId> done;
  return changed == 0 ? node : substitute(node, updates, changed, done);
}

Updates Variables::compose(const Updates& first, const Updates& second) {
  Updates both = first;
  for (const auto& [variable, value] : second) both[variable] = after(value, first);
  return both;
}

Literal Variables::literal(NodeId condition) const {
  const WordNode top = words_.node(condition);
  return top.op == Op::bit_not ? !literal(top.args[0]) : Literal{condition, true};
}

NodeId Variables::node(Literal literal) {
  return literal.positive ? literal.atom : words_.invert(literal.atom);
}

Literal Variables::after(Literal old, const Updates& updates) {
  const Literal atom = literal(after(old.atom, updates));
  return old.positive ? atom : !atom;
}

std::optional<bool> Variables::value(Literal literal, const Cube& known) const {
  if (words_.is_constant(literal.atom)) return words_.is_zero(literal.atom) != literal.positive;
  if (contains(known, literal)) return true;
  if (contains(known, !literal)) return false;
  return {};
}

bool Variables::conjoin(Cube& cube, Literal literal) const {
  if (const std::optional<bool> settled = value(literal, cube)) return *settled;
  cube.insert(std::ranges::lower_bound(cube, literal), literal);
  return true;
}

}  // namespace kavy::sva
