#include "formats/verilog/draft/operators.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "word/arithmetic.hpp"

namespace kavy::draft {
namespace {

NodeId sign_of(WordBuilder& words, NodeId value) {
  return words.slice(value, words.width(value) - 1, 1);
}

NodeId is_number(WordBuilder& words, NodeId value, int number) {
  return words.equal(value, words.constant(words.width(value), number));
}

std::uint32_t bits_for(std::uint64_t largest) { return std::bit_width(largest); }

}  // namespace

NodeId shift(WordBuilder& words, Op op, NodeId value, NodeId amount) {
  const std::uint32_t width = words.width(value);
  if (words.width(amount) <= width) return words.make(op, value, words.resize(amount, width));
  const NodeId too_far = words.any(words.slice(amount, width, words.width(amount) - width));
  const NodeId distance =
      words.ite(too_far, words.constant(width, -1), words.slice(amount, 0, width));
  return words.make(op, value, distance);
}

NodeId divide(WordBuilder& words, Op op, NodeId dividend, NodeId divisor) {
  const NodeId result = words.make(op, dividend, divisor);
  const NodeId is_defined = words.any(divisor);
  if (words.is_ones(is_defined)) return result;
  return words.ite(is_defined, result, words.fresh(words.width(result)));
}

NodeId power(WordBuilder& words, Integer base, Integer exponent) {
  const std::uint32_t width = words.width(base.node);
  const NodeId one = words.constant(width, 1);
  NodeId result = one;
  if (words.is_constant(base.node) && words.value(base.node) == 2) {
    result = shift(words, Op::sll, one, exponent.node);
  } else {
    const std::size_t used = mpz_sizeinbase(words.at_most(exponent.node).get_mpz_t(), 2);
    NodeId square = base.node;
    for (std::uint32_t i = 0; i < used; ++i) {
      if (i > 0) square = words.make(Op::mul, square, square);
      const NodeId product = words.make(Op::mul, result, square);
      result = words.ite(words.slice(exponent.node, i, 1), product, result);
    }
  }
  if (!exponent.is_signed || words.is_zero(sign_of(words, exponent.node))) return result;
  // One over the power, rounded towards zero. 1 and -1 are their own inverses.
  NodeId is_unit = is_number(words, base.node, 1);
  if (base.is_signed) is_unit = words.either(is_unit, is_number(words, base.node, -1));
  const NodeId of_unit = words.ite(words.slice(exponent.node, 0, 1), base.node, one);
  const NodeId anything = words.fresh(width);
  const NodeId of_other = words.ite(words.any(base.node), words.constant(width, 0), anything);
  const NodeId inverse = words.ite(is_unit, of_unit, of_other);
  return words.ite(sign_of(words, exponent.node), inverse, result);
}

NodeId less(WordBuilder& words, NodeId a, NodeId b, bool is_signed) {
  return words.make(is_signed ? Op::slt : Op::ult, a, b);
}

NodeId count_ones(WordBuilder& words, NodeId value, std::uint32_t result_width) {
  const std::uint32_t width = words.width(value);
  if (width == 1) return words.resize(value, result_width);
  const std::uint32_t half = width / 2;
  const NodeId low = count_ones(words, words.slice(value, 0, half), bits_for(width));
  const NodeId high = count_ones(words, words.slice(value, half, width - half), bits_for(width));
  return words.resize(words.make(Op::add, low, high), result_width);
}

NodeId at_most_one(WordBuilder& words, NodeId value) {
  NodeId seen = words.bit(false);
  NodeId twice = seen;
  for (std::uint32_t i = 0; i < words.width(value); ++i) {
    const NodeId bit = words.slice(value, i, 1);
    twice = words.either(twice, words.both(seen, bit));
    seen = words.either(seen, bit);
  }
  return words.invert(twice);
}

NodeId ceiling_log2(WordBuilder& words, NodeId value, std::uint32_t result_width) {
  const std::uint32_t width = words.width(value);
  const NodeId below = words.make(Op::sub, value, words.constant(width, 1));
  const NodeId zero = words.constant(result_width, 0);
  NodeId result = zero;
  for (std::uint32_t i = 0; i < width; ++i) {
    const NodeId bit = words.slice(below, i, 1);
    result = words.ite(bit, words.constant(result_width, i + 1), result);
  }
  return words.ite(words.any(value), result, zero);
}

NodeId reverse_blocks(WordBuilder& words, NodeId value, std::uint64_t size, bool unpacks) {
  const std::uint32_t width = words.width(value);
  if (size == 0 || size >= width) return value;
  std::vector<NodeId> blocks;
  for (std::uint32_t low = 0; low < width; low += words.width(blocks.back())) {
    // Packing leaves the short block for last, so unpacking finds it first.
    const bool is_short = unpacks && low == 0 && width % size != 0;
    const std::uint64_t length =
        is_short ? width % size : std::min<std::uint64_t>(size, width - low);
    blocks.push_back(words.slice(value, low, static_cast<std::uint32_t>(length)));
  }
  std::ranges::reverse(blocks);
  return words.join(blocks);
}

NodeId matches(Draft& draft, NodeId left, NodeId right, Wildcards wildcards) {
  WordBuilder& words = draft.words;
  const Number left_x = draft.mask_of(Leaf::x, left);
  const Number left_z = draft.mask_of(Leaf::z, left);
  const Number right_x = draft.mask_of(Leaf::x, right);
  const Number right_z = draft.mask_of(Leaf::z, right);
  Number skipped = left_x | left_z | right_x | right_z;
  if (wildcards == Wildcards::right_x_and_z) {
    skipped = right_x | right_z;
  } else if (wildcards != Wildcards::x_and_z) {
    Number unlike = (left_x ^ right_x) | (left_z ^ right_z);
    if (wildcards == Wildcards::z) unlike &= ~(left_z | right_z);
    if (unlike != 0) return words.bit(false);
  }
  NodeId all = words.bit(true);
  const mp_bitcnt_t width = words.width(left);
  for (mp_bitcnt_t low = 0; (low = mpz_scan0(skipped.get_mpz_t(), low)) < width;) {
    const mp_bitcnt_t end = std::min(width, mpz_scan1(skipped.get_mpz_t(), low));
    const NodeId part = words.slice(left, low, end - low);
    all = words.both(all, words.equal(part, words.slice(right, low, end - low)));
    low = end;
  }
  return all;
}

NodeId is_identical(Draft& draft, NodeId left, NodeId right, Place place) {
  WordBuilder& words = draft.words;
  const auto names_unknowns = [&](NodeId side) {
    return draft.mask_of(Leaf::x, side) != 0 || draft.mask_of(Leaf::z, side) != 0;
  };
  NodeId same = matches(draft, left, right, Wildcards::x_and_z);
  if (!names_unknowns(left) && !names_unknowns(right)) return same;
  for (const Leaf kind : {Leaf::x, Leaf::z}) {
    const NodeId mask = unknown_bits(draft, kind, left, place);
    same = words.both(same, words.equal(mask, unknown_bits(draft, kind, right, place)));
  }
  return same;
}

NodeId unknown_bits(Draft& draft, Leaf kind, NodeId value, Place place) {
  WordBuilder& words = draft.words;
  const WordNode node = words.node(value);
  if (node.op == Op::concat || node.op == Op::sext || node.op == Op::slice) {
    std::vector<NodeId> parts;
    for (const NodeId part : node.operands())
      parts.push_back(unknown_bits(draft, kind, part, place));
    return words.remake(node, parts);
  }
  const Leaf leaf = draft.leaf_kind(value);
  if (node.op == Op::constant || leaf == Leaf::x || leaf == Leaf::z)
    return words.constant(node.sort.width, leaf == kind ? -1 : 0);
  draft.messages.warn_once(
      place,
      "tests for x or z find only those that the sources write and wires carry; "
      "an input, a register or the result of an operator is 0 or 1");
  return draft.probes.emplace_back(Probe{draft.new_wire(node.sort), value, kind}).wire;
}

NodeId offset_from(WordBuilder& words, Integer index, std::int64_t origin) {
  const std::uint32_t width = std::max(words.width(index.node), 32U) + 3;
  const NodeId wide = words.resize(index.node, width, index.is_signed);
  return words.make(Op::sub, wide, words.constant(width, origin));
}

NodeId is_below(WordBuilder& words, NodeId offset, std::uint64_t count) {
  return words.make(Op::ult, offset, words.constant(words.width(offset), count));
}

NodeId select(WordBuilder& words, NodeId offset, std::uint64_t count,
              const std::function<NodeId(std::uint64_t)>& element) {
  const std::function<NodeId(std::uint64_t, std::uint32_t)> among = [&](std::uint64_t first,
                                                                        std::uint32_t bits) {
    if (bits == 0) return element(first);
    const std::uint64_t middle = first + (std::uint64_t{1} << (bits - 1));
    const NodeId is_upper = words.slice(offset, bits - 1, 1);
    if (middle >= count || words.is_zero(is_upper)) return among(first, bits - 1);
    if (words.is_ones(is_upper)) return among(middle, bits - 1);
    const NodeId lower = among(first, bits - 1);
    return words.ite(is_upper, among(middle, bits - 1), lower);
  };
  return among(0, bits_for(count - 1));
}

NodeId select_range(Draft& draft, NodeId value, std::uint32_t element_width, NodeId offset,
                    std::uint32_t length, bool is_two_state) {
  WordBuilder& words = draft.words;
  // A power of two, so that the low bits of the offset stay as they are.
  const std::uint32_t margin = words.is_zero(sign_of(words, offset)) ? 0 : std::bit_ceil(length);
  offset = words.make(Op::add, offset, words.constant(words.width(offset), margin));
  const std::uint32_t count = margin + words.width(value) / element_width;
  const Number reach = words.at_most(offset);
  const std::uint32_t stages = bits_for(reach < count ? reach.get_ui() : count - 1);
  const auto span = [&](std::uint32_t stage) {
    return ((1U << stage) - 1 + length) * element_width;
  };
  std::vector<NodeId> parts = {value};
  if (margin > 0)
    parts.insert(parts.begin(), draft.undefined(margin * element_width, is_two_state));
  if (span(stages) > count * element_width)
    parts.push_back(draft.undefined(span(stages) - count * element_width, is_two_state));
  NodeId window = words.slice(words.join(parts), 0, span(stages));
  for (std::uint32_t stage = stages; stage-- > 0;) {
    const NodeId lower = words.slice(window, 0, span(stage));
    const NodeId upper = words.slice(window, element_width << stage, span(stage));
    window = words.ite(words.slice(offset, stage, 1), upper, lower);
  }
  const NodeId outside = draft.undefined(length * element_width, is_two_state);
  return words.ite(is_below(words, offset, count), window, outside);
}

}  // namespace kavy::draft
