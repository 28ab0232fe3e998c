#pragma once

#include <cstdint>
#include <functional>

#include "formats/verilog/draft/draft.hpp"

// Those of Verilog's operators that take more than one node.

namespace kavy::draft {

struct Integer {
  NodeId node = kNoNode;
  bool is_signed = false;
};

/// The amount is unsigned, and of any width.
NodeId shift(WordBuilder& words, Op op, NodeId value, NodeId amount);
/// Anything for a divisor of 0.
NodeId divide(WordBuilder& words, Op op, NodeId dividend, NodeId divisor);
NodeId power(WordBuilder& words, Integer base, Integer exponent);
NodeId less(WordBuilder& words, NodeId a, NodeId b, bool is_signed);
NodeId count_ones(WordBuilder& words, NodeId value, std::uint32_t result_width);
NodeId at_most_one(WordBuilder& words, NodeId value);
NodeId ceiling_log2(WordBuilder& words, NodeId value, std::uint32_t result_width);
/// The order of blocks reversed, as `{<< size {value}}` packs them or unpacks them.
NodeId reverse_blocks(WordBuilder& words, NodeId value, std::uint64_t size, bool unpacks);

/// Which digits of a constant match anything. Any other x or z matches only its like.
enum class Wildcards : std::uint8_t { none, z, x_and_z, right_x_and_z };
NodeId matches(Draft& draft, NodeId left, NodeId right, Wildcards wildcards);
/// ===
NodeId is_identical(Draft& draft, NodeId left, NodeId right, Place place);
/// The bits that an x, or a z, in the sources reaches through wires and choices.
NodeId unknown_bits(Draft& draft, Leaf kind, NodeId value, Place place);

/// `index - origin` in two's complement, wide enough never to wrap.
NodeId offset_from(WordBuilder& words, Integer index, std::int64_t origin);
/// Whether such an offset is at least 0 and below `count`.
NodeId is_below(WordBuilder& words, NodeId offset, std::uint64_t count);
/// `element(offset)`, for an offset that is below `count`.
NodeId select(WordBuilder& words, NodeId offset, std::uint64_t count,
              const std::function<NodeId(std::uint64_t)>& element);
/// `length` elements of `value`, from the one at `offset` up. Those beyond its ends are undefined.
NodeId select_range(Draft& draft, NodeId value, std::uint32_t element_width, NodeId offset,
                    std::uint32_t length, bool is_two_state);

}  // namespace kavy::draft
