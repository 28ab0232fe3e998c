#include "formats/verilog/draft/segments.hpp"

#include <algorithm>

namespace kavy::draft {
namespace {

template <typename Range>
auto first_that_reaches(Range& written, std::uint32_t bit) {
  return std::ranges::partition_point(written, [&](const Segment& s) { return s.end() <= bit; });
}

/// `fresh` takes the place of the bits from `low` up to `end`.
void splice(WordBuilder& words, Segments& written, std::uint32_t low, std::uint32_t end,
            Segments fresh) {
  const auto first = first_that_reaches(written, low);
  const auto last =
      std::find_if(first, written.end(), [&](const Segment& s) { return s.low >= end; });
  if (first != last && first->low < low)
    fresh.insert(fresh.begin(), clip(words, *first, first->low, low));
  if (first != last && last[-1].end() > end)
    fresh.push_back(clip(words, last[-1], end, last[-1].end()));
  // As few of the later ones as possible are moved.
  const auto common = std::min(last - first, std::ssize(fresh));
  const auto rest = std::copy_n(fresh.begin(), common, first);
  written.insert(written.erase(rest, last), fresh.begin() + common, fresh.end());
}

}  // namespace

Segment clip(WordBuilder& words, const Segment& segment, std::uint32_t low, std::uint32_t end) {
  if (segment.value == kNoNode) return {low, end - low};
  return {low, end - low, words.slice(segment.value, low - segment.low, end - low), segment.enable};
}

Segments pieces(WordBuilder& words, const Segments& written, std::uint32_t low, std::uint32_t end) {
  Segments all;
  for (auto s = first_that_reaches(written, low); s != written.end() && s->low < end; ++s) {
    if (s->low > low) all.push_back({low, s->low - low});
    all.push_back(clip(words, *s, std::max(low, s->low), std::min(end, s->end())));
    low = all.back().end();
  }
  if (low < end) all.push_back({low, end - low});
  return all;
}

void overwrite(WordBuilder& words, Segments& written, const Segment& later) {
  if (words.is_zero(later.enable)) return;
  if (words.is_ones(later.enable)) return replace(words, written, later);
  Segments fresh = pieces(words, written, later.low, later.end());
  for (Segment& old : fresh) {
    Segment part = clip(words, later, old.low, old.end());
    part.enable = words.bit(true);
    old = choose(words, later.enable, part, old);
  }
  splice(words, written, later.low, later.end(), std::move(fresh));
}

void replace(WordBuilder& words, Segments& written, const Segment& piece) {
  const bool is_gap = piece.value == kNoNode || words.is_zero(piece.enable);
  splice(words, written, piece.low, piece.end(), is_gap ? Segments() : Segments{piece});
}

void add_missing(WordBuilder& words, Segments& known, const Segment& piece) {
  auto next = first_that_reaches(known, piece.low);
  for (std::uint32_t low = piece.low; low < piece.end(); low = next++->end()) {
    if (next != known.end() && next->low <= low) continue;
    const std::uint32_t end = next == known.end() ? piece.end() : std::min(piece.end(), next->low);
    next = known.insert(next, clip(words, piece, low, end));
  }
}

Segment choose(WordBuilder& words, NodeId condition, const Segment& then,
               const Segment& otherwise) {
  if (then == otherwise) return then;
  const auto enable = [&](const Segment& s) {
    return s.value == kNoNode ? words.bit(false) : s.enable;
  };
  Segment chosen = then.value == kNoNode ? otherwise : then;
  if (then.value != kNoNode && otherwise.value != kNoNode)
    chosen.value = words.ite(condition, then.value, otherwise.value);
  chosen.enable = words.ite(condition, enable(then), enable(otherwise));
  return chosen;
}

NodeId after(WordBuilder& words, const Segments& written, NodeId before) {
  std::vector<NodeId> parts;
  for (const Segment& piece : pieces(words, written, 0, words.width(before))) {
    const NodeId old = words.slice(before, piece.low, piece.width);
    parts.push_back(piece.value == kNoNode ? old : words.ite(piece.enable, piece.value, old));
  }
  return words.join(parts);
}

}  // namespace kavy::draft
