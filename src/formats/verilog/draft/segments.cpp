#include "formats/verilog/draft/segments.hpp"

#include <algorithm>

namespace kavy::draft {
namespace {

template <typename Range>
auto first_that_reaches(Range& written, std::uint32_t bit) {
  return std::ranges::partition_point(written, [&](const Segment& s) { return s.end() <= bit; });
}

Segment choose_one(WordBuilder& words, NodeId condition, const Segment& then,
                   const Segment& otherwise) {
  const auto enable = [&](const Segment& s) {
    return s.value == kNoNode ? words.bit(false) : s.enable;
  };
  Segment chosen = then.value == kNoNode ? otherwise : then;
  if (then.value != kNoNode && otherwise.value != kNoNode)
    chosen.value = words.ite(condition, then.value, otherwise.value);
  chosen.enable = words.ite(condition, enable(then), enable(otherwise));
  return chosen;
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
  const auto first = first_that_reaches(written, later.low);
  const auto last =
      std::find_if(first, written.end(), [&](const Segment& s) { return s.low >= later.end(); });
  Segments fresh;
  if (first != last && first->low < later.low)
    fresh.push_back(clip(words, *first, first->low, later.low));
  if (words.is_ones(later.enable)) {
    fresh.push_back(later);
  } else {
    for (const Segment& old : pieces(words, written, later.low, later.end())) {
      Segment part = clip(words, later, old.low, old.end());
      part.enable = words.bit(true);
      fresh.push_back(choose_one(words, later.enable, part, old));
    }
  }
  if (first != last && last[-1].end() > later.end())
    fresh.push_back(clip(words, last[-1], later.end(), last[-1].end()));
  if (last - first == std::ssize(fresh)) {
    std::ranges::copy(fresh, first);
  } else {
    written.insert(written.erase(first, last), fresh.begin(), fresh.end());
  }
}

Segments choose(WordBuilder& words, NodeId condition, const Segments& then,
                const Segments& otherwise) {
  const auto end_of = [](const Segments& all) { return all.empty() ? 0 : all.back().end(); };
  const std::uint32_t end = std::max(end_of(then), end_of(otherwise));
  const Segments left = pieces(words, then, 0, end);
  const Segments right = pieces(words, otherwise, 0, end);
  words.effort().spend(left.size() + right.size());
  Segments chosen;
  auto a = left.begin();
  auto b = right.begin();
  for (std::uint32_t low = 0; low < end;) {
    const std::uint32_t next = std::min(a->end(), b->end());
    if (a->value != kNoNode && *a == *b) {
      chosen.push_back(*a);
    } else if (a->value != kNoNode || b->value != kNoNode) {
      const Segment taken = clip(words, *a, low, next);
      const Segment one = choose_one(words, condition, taken, clip(words, *b, low, next));
      if (!words.is_zero(one.enable)) chosen.push_back(one);
    }
    low = next;
    if (a->end() == low) ++a;
    if (b->end() == low) ++b;
  }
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
