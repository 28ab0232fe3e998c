#include "formats/btor2/nested_arrays.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace kavy {
namespace {

constexpr std::uint64_t kMaxPackedBits = 1 << 14;
constexpr int kMaxDepth = 16;

/// Whether it is a word, or inside an array becomes one.
bool is_cell(const DeclaredSort* sort) { return !sort->is_array() || sort->bits <= kMaxPackedBits; }

bool is_same_row(const DeclaredValue::Row* a, const DeclaredValue::Row* b) {
  if (a == nullptr || b == nullptr) return a == b;
  return a->read_from == b->read_from && a->index == b->index && is_same_row(a->outer, b->outer);
}

}  // namespace

std::string DeclaredSort::describe() const {
  if (!is_array()) return fmt::format("bitvec {}", bits);
  const auto part = [](const DeclaredSort* sort) {
    return sort->is_array() ? '(' + sort->describe() + ')' : sort->describe();
  };
  return fmt::format("array of {} indexed by {}", part(element), part(index));
}

const DeclaredSort* DeclaredSorts::word(std::uint32_t width) {
  return &all_.try_emplace({width, nullptr, nullptr}, DeclaredSort{.bits = width, .flat = {width}})
              .first->second;
}

const DeclaredSort* DeclaredSorts::array(const DeclaredSort* index, const DeclaredSort* element) {
  if (!is_cell(index)) {
    throw std::length_error(
        fmt::format("an array that is an index is limited to {} bits", kMaxPackedBits));
  }
  constexpr std::uint64_t kManyIndexBits = 21;
  const std::uint64_t bits = std::min(element->bits << std::min(index->bits, kManyIndexBits),
                                      std::uint64_t{kMaxWidth} + 1);
  DeclaredSort sort{index, element, bits, 1 + std::max(index->depth, element->depth),
                    element->flat};
  if (sort.depth > kMaxDepth)
    throw std::length_error(fmt::format("arrays are limited to {} levels", kMaxDepth));
  if (is_cell(element)) sort.flat = {static_cast<std::uint32_t>(element->bits)};
  sort.flat.index_width += static_cast<std::uint32_t>(index->bits);
  for (const DeclaredSort* part : {index, element})
    part->is_packed = part->is_array() && is_cell(part);
  return &all_.try_emplace({0, index, element}, sort).first->second;
}

void NestedArrays::refuse_use_of_row() const {
  scanner_.fail(fmt::format(
      "an inner array of more than {} bits can only be read, changed cell by cell, and written "
      "back where it was read from",
      kMaxPackedBits));
}

NodeId NestedArrays::slice(NodeId word, std::uint32_t low, std::uint32_t width) {
  return model_.add({Op::slice, {width}, {word}, low});
}

NodeId NestedArrays::concat(NodeId high, NodeId low) {
  return model_.add({Op::concat, {model_.width(high) + model_.width(low)}, {high, low}});
}

NodeId NestedArrays::ite(NodeId condition, NodeId then, NodeId otherwise) {
  return model_.add({Op::ite, model_.sort(then), {condition, then, otherwise}});
}

NodeId NestedArrays::address(const DeclaredValue& array, NodeId index) {
  return array.row == nullptr ? index : concat(array.row->prefix, index);
}

NodeId NestedArrays::access_packed(NodeId cells, NodeId index, std::uint32_t index_bits,
                                   NodeId value) {
  if (index_bits == 0) return value == kNoNode ? cells : value;
  const std::uint32_t half = model_.width(cells) / 2;
  const NodeId is_high = slice(index, index_bits - 1, 1);
  const NodeId high = slice(cells, half, half);
  const NodeId low = slice(cells, 0, half);
  const NodeId part = access_packed(ite(is_high, high, low), index, index_bits - 1, value);
  if (value == kNoNode) return part;
  const NodeId new_high = ite(is_high, part, high);
  return concat(new_high, ite(is_high, low, part));
}

DeclaredValue NestedArrays::read(const DeclaredValue& array, NodeId index) {
  const DeclaredSort* element = array.sort->element;
  if (array.sort->is_packed)
    return {element, access_packed(array.node, index, model_.width(index), kNoNode)};
  const NodeId at = address(array, index);
  if (is_cell(element))
    return {element, model_.add({Op::read, element->in_model(), {array.node, at}})};
  return {element, array.node, &rows_.emplace_back(Row{array.node, index, at, array.row})};
}

DeclaredValue NestedArrays::write(const DeclaredValue& array, NodeId index,
                                  const DeclaredValue& value) {
  DeclaredValue result = array;
  if (array.sort->is_packed) {
    result.node = access_packed(array.node, index, model_.width(index), value.node);
  } else if (is_cell(value.sort)) {
    result.node = model_.add(
        {Op::write, model_.sort(array.node), {array.node, address(array, index), value.node}});
  } else {
    const Row place{array.node, index, kNoNode, array.row};
    if (!is_same_row(value.row, &place)) refuse_use_of_row();
    result.node = value.node;
  }
  return result;
}

std::optional<DeclaredValue> NestedArrays::apply(Op op, const DeclaredSort* result,
                                                 std::span<const DeclaredValue> operands) {
  const auto sort = [&](std::size_t i) { return operands[i].sort; };
  const auto is_bit = [](const DeclaredSort* each) { return each->bits == 1; };
  if (op == Op::read && sort(0)->index == sort(1) && sort(0)->element == result)
    return read(operands[0], operands[1].node);
  if (op == Op::write && sort(0) == result && result->index == sort(1) &&
      result->element == sort(2))
    return write(operands[0], operands[1].node, operands[2]);
  if ((op == Op::eq || op == Op::neq) && sort(0) == sort(1) && is_bit(result))
    return {{result, model_.add({op, {1}, {whole(operands[0]), whole(operands[1])}})}};
  if (op != Op::ite || !is_bit(sort(0)) || sort(1) != result || sort(2) != result) return {};
  if (!is_same_row(operands[1].row, operands[2].row)) refuse_use_of_row();
  return {{result, ite(operands[0].node, operands[1].node, operands[2].node), operands[1].row}};
}

NodeId NestedArrays::whole(const DeclaredValue& value) const {
  if (value.row != nullptr) refuse_use_of_row();
  return value.node;
}

NodeId NestedArrays::filled(const DeclaredSort* array, const DeclaredValue& value) {
  if (!array->is_array()) return kNoNode;
  NodeId cell = array->element == value.sort ? whole(value) : filled(array->element, value);
  if (cell == kNoNode) return kNoNode;
  if (array->is_packed) {
    while (model_.width(cell) < array->bits) cell = concat(cell, cell);
    return cell;
  }
  if (!is_cell(array->element)) {
    if (model_.nodes[cell].op == Op::state) cell = model_.state_of(cell).init;
    if (cell == kNoNode || model_.nodes[cell].op != Op::fill)
      scanner_.fail("a large inner array can fill another only if one word has filled it");
    cell = model_.nodes[cell].args[0];
  }
  return model_.add({Op::fill, array->flat, {cell}});
}

}  // namespace kavy
