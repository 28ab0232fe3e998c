#include "formats/verilog/draft/draft.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "word/arithmetic.hpp"

namespace kavy::draft {

std::uint64_t Variable::cell_count() const {
  std::uint64_t count = 1;
  for (const Bounds& dimension : dimensions) count *= dimension.count();
  return count;
}

Sort Variable::memory_sort() const {
  return {cell_width, std::max(1U, static_cast<std::uint32_t>(std::bit_width(cell_count() - 1)))};
}

std::string Variable::cell_name(std::uint64_t position) const {
  std::string indices;
  for (auto bounds = dimensions.rbegin(); bounds != dimensions.rend(); ++bounds) {
    const auto from_right = static_cast<std::int64_t>(position % bounds->count());
    indices.insert(0, fmt::format("[{}]", bounds->lower() + bounds->mirror(from_right)));
    position /= bounds->count();
  }
  return name + indices;
}

Variable& Draft::declare(Variable variable) {
  constexpr std::uint64_t kMaxCells = 1U << 17;
  Variable& added = variables.emplace_back(std::move(variable));
  if (added.is_memory) {
    added.contents = new_wire(added.memory_sort());
    return added;
  }
  if (added.cell_count() > kMaxCells) {
    messages.refuse(added.place,
                    fmt::format("the {} words of {} are above the limit of {}", added.cell_count(),
                                added.name, kMaxCells),
                    "a larger array must be a variable that is written only on a clock edge, and "
                    "not by an asynchronous reset");
  }
  words.effort().spend(10 * added.cell_count());
  added.first_cell = static_cast<CellId>(cells.size());
  cells.resize(cells.size() + added.cell_count(), {&added});
  return added;
}

ProcessId Draft::add(Process process) {
  processes.push_back(std::move(process));
  return static_cast<ProcessId>(processes.size() - 1);
}

std::string Draft::name_of(CellId cell) const {
  const Variable& variable = *cells[cell].variable;
  return variable.cell_name(cell - variable.first_cell);
}

NodeId Draft::leaf(Leaf kind, Sort sort) {
  const NodeId node = model.add_input(sort);
  leaves_.resize(model.inputs.size());
  leaves_.back().kind = kind;
  return node;
}

Leaf Draft::leaf_kind(NodeId node) const {
  const WordNode& input = model.nodes[node];
  return input.op == Op::input && input.parameter < leaves_.size() ? leaves_[input.parameter].kind
                                                                   : Leaf::free;
}

NodeId Draft::definition(NodeId node) const {
  return leaf_kind(node) == Leaf::wire ? leaves_[model.nodes[node].parameter].value : kNoNode;
}

NodeId Draft::undefined(std::uint32_t width, bool is_two_state) {
  return is_two_state ? words.constant(width, 0) : words.fresh(width);
}

NodeId Draft::wire(CellId id) {
  Cell& cell = cells[id];
  if (cell.wire == kNoNode) {
    cell.wire = new_wire({cell.variable->cell_width});
    leaves_.back().cell = id;
  }
  return cell.wire;
}

NodeId Draft::stored(CellId id) {
  Cell& cell = cells[id];
  if (cell.stored == kNoNode) cell.stored = new_wire({cell.variable->cell_width});
  return cell.stored;
}

std::optional<CellId> Draft::cell_of(NodeId wire) const {
  return leaf_kind(wire) == Leaf::wire ? leaves_[model.nodes[wire].parameter].cell : std::nullopt;
}

Origin Draft::origin(NodeId word, std::uint32_t bit) const {
  // Wires may form a loop, which is reported later.
  constexpr int kMaxSteps = 10'000;
  Origin at{word, bit};
  for (int step = 0; step < kMaxSteps; ++step) {
    const WordNode& node = model.nodes[at.node];
    if (definition(at.node) != kNoNode) {
      at.node = definition(at.node);
    } else if (node.op == Op::bit_not) {
      at = {node.args[0], at.bit, !at.is_inverted};
    } else if (node.op == Op::slice) {
      at = {node.args[0], at.bit + node.parameter, at.is_inverted};
    } else if (node.op == Op::concat) {
      const std::uint32_t seam = model.width(node.args[1]);
      at = at.bit < seam ? Origin{node.args[1], at.bit, at.is_inverted}
                         : Origin{node.args[0], at.bit - seam, at.is_inverted};
    } else {
      break;
    }
  }
  return at;
}

bool Draft::is_literal(NodeId id) const {
  for (std::uint32_t bit = 0; bit < model.width(id) && model.nodes[id].op != Op::constant; ++bit) {
    const NodeId source = origin(id, bit).node;
    if (model.nodes[source].op != Op::constant && leaf_kind(source) != Leaf::x &&
        leaf_kind(source) != Leaf::z)
      return false;
  }
  return true;
}

Number Draft::mask_of(Leaf kind, NodeId id) const {
  const WordNode& node = model.nodes[id];
  const std::uint32_t width = node.sort.width;
  switch (node.op) {
    case Op::input:
      return leaf_kind(id) == kind ? Number(power_of_two(width) - 1) : Number(0);
    case Op::slice:
      return wrap(mask_of(kind, node.args[0]) >> node.parameter, width);
    case Op::concat:
      return mask_of(kind, node.args[0]) << model.width(node.args[1]) | mask_of(kind, node.args[1]);
    case Op::sext: {
      const Number mask = mask_of(kind, node.args[0]);
      const Number sign = mask & power_of_two(model.width(node.args[0]) - 1);
      return wrap(mask - 2 * sign, width);
    }
    default:
      return 0;
  }
}

}  // namespace kavy::draft
