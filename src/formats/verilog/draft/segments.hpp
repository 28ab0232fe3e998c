#pragma once

#include <cstdint>
#include <vector>

#include "word/builder.hpp"

namespace kavy::draft {

/// A run of bits in a word, which get `value` if `enable` holds.
struct Segment {
  std::uint32_t low = 0;
  std::uint32_t width = 0;
  NodeId value = kNoNode;
  NodeId enable = kNoNode;

  std::uint32_t end() const { return low + width; }
  bool operator==(const Segment&) const = default;
};

/// What is written to a word: sorted, and disjoint.
using Segments = std::vector<Segment>;

/// The part of `segment` from bit `low` up to `end`, which must lie within it.
Segment clip(WordBuilder& words, const Segment& segment, std::uint32_t low, std::uint32_t end);
/// Covers every bit from `low` up to `end`. What is not written has kNoNode for value and enable.
Segments pieces(WordBuilder& words, const Segments& written, std::uint32_t low, std::uint32_t end);
/// A later write.
void overwrite(WordBuilder& words, Segments& written, const Segment& later);
/// Puts the piece in the place of whatever was there. One without a value leaves a gap.
void replace(WordBuilder& words, Segments& written, const Segment& piece);
/// Adds those parts of the piece that `known` does not cover yet, even if it has no value.
void add_missing(WordBuilder& words, Segments& known, const Segment& piece);
/// Between two pieces for the same bits.
Segment choose(WordBuilder& words, NodeId condition, const Segment& then, const Segment& otherwise);
/// The word `before`, once the segments are written.
NodeId after(WordBuilder& words, const Segments& written, NodeId before);

}  // namespace kavy::draft
