#include "word/evaluator.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "word/arithmetic.hpp"

namespace kavy {

Evaluator::Evaluator(const WordModel& model, WordRun& run, Effort& effort, Guide guide)
    : model_(model), run_(run), effort_(effort), guide_(std::move(guide)), order_(model) {}

void Evaluator::advance() {
  if (!values_.empty()) ++step_;
  const std::vector<Number> previous =
      std::exchange(values_, std::vector<Number>(model_.nodes.size()));
  for (const NodeId id : order_.nodes) {
    effort_.spend(10 + model_.width(id) / 16);
    values_[id] = evaluate(id, previous);
  }
}

Number Evaluator::evaluate(NodeId id, const std::vector<Number>& previous) {
  const WordNode& node = model_.nodes[id];
  switch (node.op) {
    case Op::constant:
      return model_.constants[node.parameter];
    case Op::input:
      return free_value(id);
    case Op::state: {
      const NodeId from = step_ == 0 ? model_.state_of(id).init : model_.state_of(id).next;
      return from == kNoNode ? free_value(id) : (step_ == 0 ? values_ : previous)[from];
    }
    default:
      break;
  }
  Operands operands = {};
  for (std::size_t i = 0; i < node.operands().size(); ++i) operands[i] = &values_[node.args[i]];
  return operate(id, operands);
}

Number Evaluator::operate(NodeId id, const Operands& operands) {
  const WordNode& node = model_.nodes[id];
  const auto arg = [&](std::size_t i) -> const Number& { return *operands[i]; };
  switch (node.op) {
    case Op::ite:
      return arg(0) != 0 ? arg(1) : arg(2);
    case Op::fill:
      return add_layer({nullptr, 0, arg(0)});
    case Op::write:
      return add_layer({layer(arg(0)), arg(1), arg(2)});
    case Op::read:
      return read(arg(0), arg(1), id);
    case Op::eq:
    case Op::neq: {
      const Sort sort = model_.sort(node.args[0]);
      const bool same = sort.is_array() && guide_.compare
                            ? guide_.compare(id, step_, unstacked(arg(0)), unstacked(arg(1)))
                            : equal(sort, arg(0), arg(1));
      return same == (node.op == Op::eq) ? 1 : 0;
    }
    default:
      return apply(model_, node, arg(0), arg(operand_count(node.op) - 1));
  }
}

Number Evaluator::free_value(NodeId id) {
  Assignment& given = run_[step_][id];
  return model_.sort(id).is_array() ? add_layer({nullptr, 0, given.value, &given}) : given.value;
}

Number Evaluator::add_layer(Layer added) {
  layers_.push_back(std::move(added));
  return layers_.size() - 1;
}

Number Evaluator::read(const Number& array, const Number& index, NodeId reader) {
  const Layer* top = layer(array);
  for (; top->below != nullptr; top = top->below) {
    effort_.spend(1);
    if (top->index == index) return top->value;
  }
  if (top->free == nullptr) return top->value;
  if (guide_.before_read && reader != kNoNode && !top->free->cells.contains(index))
    guide_.before_read(reader, step_, *top->free, index);
  return top->free->cell(index);
}

ArrayValue Evaluator::unstacked(const Number& array) {
  std::map<Number, Number> written;
  const Layer* top = layer(array);
  for (; top->below != nullptr; top = top->below) {
    effort_.spend(10);
    written.try_emplace(top->index, top->value);
  }
  return {top->free, top->value, std::move(written)};
}

Assignment Evaluator::contents(const Number& array) {
  auto [free, fill, cells] = unstacked(array);
  if (free != nullptr) cells.insert(free->cells.begin(), free->cells.end());
  return {std::move(fill), std::move(cells)};
}

bool Evaluator::equal(Sort sort, const Number& a, const Number& b) {
  if (a == b || !sort.is_array()) return a == b;
  const Assignment first = contents(a);
  const Assignment second = contents(b);
  std::set<Number> listed;
  for (const auto& entry : first.cells) listed.insert(entry.first);
  for (const auto& entry : second.cells) listed.insert(entry.first);
  if (first.value != second.value && power_of_two(sort.index_width) > listed.size()) return false;
  return std::ranges::all_of(
      listed, [&](const Number& index) { return first.cell(index) == second.cell(index); });
}

bool Evaluator::agrees(NodeId state, const Assignment& claim) {
  if (!model_.sort(state).is_array()) return values_[state] == claim.value;
  return std::ranges::all_of(claim.cells, [&](const auto& entry) {
    return read(values_[state], entry.first, kNoNode) == entry.second;
  });
}

}  // namespace kavy
