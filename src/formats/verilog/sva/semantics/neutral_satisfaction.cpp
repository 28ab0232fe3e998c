#include <algorithm>
#include <optional>
#include <stdexcept>

#include "formats/verilog/sva/semantics/satisfaction.hpp"

namespace kavy::sva {
namespace {

using Kind = Core::Kind;
using Tail = InfiniteWord::Tail;

}  // namespace

Satisfaction::Threads Satisfaction::nonempty_matches(const Core& sequence, InfiniteWord word,
                                                     const Thread& start, Tail beyond_horizon) {
  if (word.tail == Tail::loop) word = {trace_.length() + horizon_, beyond_horizon};
  Threads ends = match_afresh(sequence, word, start);
  std::erase_if(ends, [](const Thread& end) { return !end.has_moved; });
  return ends;
}

/// `always`, `eventually` and `until`, all in their weak forms.
bool Satisfaction::holds_at_ticks(const Core& property, InfiniteWord word, Thread thread) {
  const bool is_until = property.kind == Kind::until;
  const Range range = is_until ? Range{0, kUnbounded} : property.range;
  const bool is_eventually = property.kind == Kind::eventually;
  // After a whole round of the loop, a word has nothing new to show.
  const auto round_from = [&](std::size_t position) {
    return word.tail == Tail::loop ? position + trace_.length() : word.length;
  };
  std::size_t end = round_from(thread.position);
  bool ticks_for_ever = false;
  for (std::size_t ticks = 0; thread.position < end; ++thread.position) {
    effort_.spend(5);
    if (!is_true(property.tick, thread.position)) continue;
    if (ticks <= range.least) end = round_from(thread.position + 1);
    ticks_for_ever = word.tail == Tail::loop && thread.position >= *trace_.loop_start();
    if (ticks >= range.least) {
      if (is_until && holds(*property.b, word, thread)) return true;
      if (holds(*property.a, word, thread) == is_eventually) return is_eventually;
    }
    if (ticks++ == range.most) return !is_eventually;
  }
  if (word.tail != Tail::loop) return word.tail == Tail::top;
  return !is_eventually || !ticks_for_ever;
}

bool Satisfaction::holds_or_accepts(const Core& property, InfiniteWord word, const Thread& start) {
  const std::size_t end = word.tail == Tail::loop ? start.position + trace_.length() : word.length;
  for (std::size_t position = start.position; position < end; ++position) {
    // A later cut would do no better.
    if (is_true(property.tick, position) && is_true(property.condition, position)) {
      return holds(*property.a, {position, Tail::top}, start);
    }
  }
  return holds(*property.a, word, start);
}

bool Satisfaction::holds(const Core& property, InfiniteWord word, const Thread& start) {
  effort_.spend(10);
  if (word.tail == Tail::loop && start.position >= trace_.length()) {
    return holds(property, word, {step(start.position), start.locals, false, start.history});
  }
  switch (property.kind) {
    case Kind::strong:
      return !nonempty_matches(*property.a, word, start, Tail::bottom).empty();
    case Kind::weak:
      // Each prefix can be completed to a match, if the longest can.
      return !nonempty_matches(*property.a, word, start, Tail::top).empty();
    case Kind::negation:
      return !holds(*property.a, word.dual(), start);
    case Kind::conjunction:
      return holds(*property.a, word, start) && holds(*property.b, word, start);
    case Kind::disjunction:
      return holds(*property.a, word, start) || holds(*property.b, word, start);
    case Kind::implication:
      return std::ranges::all_of(nonempty_matches(*property.a, word.dual(), start, Tail::bottom),
                                 [&](Thread end) {
                                   --end.position;
                                   furthest_ = end;
                                   return holds(*property.b, word, end);
                                 });
    case Kind::always:
    case Kind::eventually:
    case Kind::until:
      return holds_at_ticks(property, word, start);
    case Kind::accept_on:
      return holds_or_accepts(property, word, start);
    default:
      throw std::logic_error("a sequence stands for a property");
  }
}

}  // namespace kavy::sva
