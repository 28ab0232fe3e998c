#include "word/word_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace kavy {
namespace {

constexpr Sort kBit{1, 0};

bool between(Op op, Op first, Op last) { return first <= op && op <= last; }

std::optional<Sort> when(bool fits, Sort sort) { return fits ? std::optional(sort) : std::nullopt; }

bool is_index_of(Sort index, Sort array) {
  return array.is_array() && index == Sort{array.index_width};
}

std::span<const NodeId> needed_in_step_zero(const WordModel& model, NodeId node) {
  if (model.nodes[node].op != Op::state) return model.nodes[node].operands();
  const NodeId& init = model.state_of(node).init;
  return {&init, init == kNoNode ? 0U : 1U};
}

}  // namespace

std::string binary_digits(const Number& value, std::uint32_t width) {
  const std::string digits = value.get_str(2);
  return std::string(width - digits.size(), '0') + digits;
}

std::size_t operand_count(Op op) {
  if (op <= Op::state) return 0;
  if (op <= Op::fill) return 1;
  return op <= Op::read ? 2 : 3;
}

NodeId WordModel::add(const WordNode& node) {
  if (node.sort.width > kMaxWidth) {
    throw std::length_error(
        fmt::format("a word of {} bits is above the limit of {}", node.sort.width, kMaxWidth));
  }
  bits_ += node.sort.width;
  if (bits_ > kMaxModelBits) {
    throw std::length_error(
        fmt::format("the model's words are above the limit of {} bits in all", kMaxModelBits));
  }
  nodes.push_back(node);
  return static_cast<NodeId>(nodes.size() - 1);
}

NodeId WordModel::add_constant(std::uint32_t width, const Number& value) {
  const auto position = static_cast<std::uint32_t>(constants.size());
  const NodeId node = add({.op = Op::constant, .sort = {width}, .parameter = position});
  constants.push_back(value);
  return node;
}

NodeId WordModel::add_input(Sort sort, std::string name) {
  const auto position = static_cast<std::uint32_t>(inputs.size());
  inputs.push_back({add({.op = Op::input, .sort = sort, .parameter = position}), std::move(name)});
  return inputs.back().node;
}

NodeId WordModel::add_state(Sort sort, std::string name) {
  const auto position = static_cast<std::uint32_t>(states.size());
  states.push_back({add({.op = Op::state, .sort = sort, .parameter = position}), std::move(name)});
  return states.back().node;
}

std::optional<Sort> WordModel::result_sort(const WordNode& node) const {
  const Op op = node.op;
  const Sort a = sort(node.args[0]);
  if (between(op, Op::bit_not, Op::neg)) return when(!a.is_array(), a);
  if (between(op, Op::redand, Op::redxor)) return when(!a.is_array(), kBit);
  const Sort b = sort(node.args[1]);
  switch (op) {
    case Op::iff:
    case Op::implies:
      return when(a == kBit && b == kBit, kBit);
    case Op::eq:
    case Op::neq:
      return when(a == b, kBit);
    case Op::concat:
      return when(!a.is_array() && !b.is_array(), {a.width + b.width});
    case Op::read:
      return when(is_index_of(b, a), {a.width});
    case Op::write:
      return when(is_index_of(b, a) && sort(node.args[2]) == Sort{a.width}, a);
    case Op::ite:
      return when(a == kBit && b == sort(node.args[2]), b);
    default:
      return when(a == b && !a.is_array(), between(op, Op::bit_and, Op::smod) ? a : kBit);
  }
}

EvaluationOrder::EvaluationOrder(const WordModel& model) {
  enum class Mark : std::uint8_t { unseen, open, done };
  std::vector<Mark> marks(model.nodes.size(), Mark::unseen);
  std::vector<NodeId> path;
  for (NodeId root = 0; root < model.nodes.size(); ++root) {
    if (marks[root] == Mark::unseen) path.push_back(root);
    while (!path.empty()) {
      marks[path.back()] = Mark::open;
      const auto needed = needed_in_step_zero(model, path.back());
      const auto missing =
          std::ranges::find_if(needed, [&](NodeId node) { return marks[node] != Mark::done; });
      if (missing == needed.end()) {
        marks[path.back()] = Mark::done;
        nodes.push_back(path.back());
        path.pop_back();
      } else if (marks[*missing] == Mark::unseen) {
        path.push_back(*missing);
      } else {
        cyclic_state = *std::find_if(path.rbegin(), path.rend(), [&](NodeId node) {
          return model.nodes[node].op == Op::state;
        });
        return;
      }
    }
  }
}

}  // namespace kavy
