#include "formats/verilog/sva/semantics/judge.hpp"

#include <algorithm>

namespace kavy::sva {
namespace {

using Tail = InfiniteWord::Tail;

/// The most ticks that the bounded parts of one of its sequences can take.
std::size_t span(const Core& core) {
  constexpr std::size_t kLongest = std::size_t{1} << 24;
  const std::size_t a = core.a ? span(*core.a) : 1;
  const std::size_t b = core.b ? span(*core.b) : 0;
  if (core.kind == Core::Kind::repetition) {
    const Range range = core.range;
    return std::min(kLongest, a * (range.most == kUnbounded ? range.least + 1 : range.most));
  }
  const bool adds = core.kind == Core::Kind::concatenation || core.kind == Core::Kind::fusion;
  return std::min(kLongest, adds ? a + b : std::max(a, b));
}

std::size_t horizon(const Attempts& attempts, const Core& property, const Trace& trace,
                    std::size_t laps) {
  const std::size_t lap = trace.length() - trace.loop_start().value_or(trace.length());
  std::size_t longest_wait = 1;
  for (const Ticking clock : attempts.clocks) {
    for (std::size_t i = 0, wait = 1; i < 2 * lap; ++i) {
      wait = trace.holds(clock.tick, trace.length() - lap + i % lap) ? 1 : wait + 1;
      longest_wait = std::max(longest_wait, std::min(wait, lap));
    }
  }
  return laps * lap + span(property) * longest_wait;
}

}  // namespace

Judge::Judge(const Attempts& attempts, Trace& trace, Effort& effort, std::size_t laps)
    : attempts_(attempts),
      trace_(trace),
      property_(core_property(attempts.property, attempts.clocks)),
      satisfaction_(trace, horizon(attempts, *property_, trace, laps), effort) {}

std::size_t Judge::enabled_until(std::size_t first, std::size_t end) const {
  while (first < end && !trace_.holds(attempts_.disabled, satisfaction_.step(first))) ++first;
  return first;
}

bool Judge::holds(std::size_t first, InfiniteWord word) {
  satisfaction_.forget_furthest();
  return satisfaction_.holds(*property_, word, {first, Valuation(attempts_.locals.size())});
}

bool Judge::has_failed(std::size_t first, std::size_t last) {
  return !holds(first, {enabled_until(first, last + 1), Tail::top});
}

bool Judge::has_succeeded(std::size_t first, std::size_t last) {
  return holds(first, {enabled_until(first, last + 1), Tail::bottom});
}

bool Judge::fails_in_loop(std::size_t first) {
  const std::size_t end = first + trace_.length();
  const std::size_t cut = enabled_until(first, end);
  return !holds(first, {cut, cut == end ? Tail::loop : Tail::top});
}

bool Judge::matches(std::size_t first, std::size_t last) {
  const Satisfaction::Threads ends = satisfaction_.matches(
      *property_->a, {last + 1, Tail::bottom}, {{first, Valuation(attempts_.locals.size())}});
  return std::ranges::any_of(ends, [&](const Thread& end) { return end.position == last + 1; });
}

std::vector<History> Judge::assignments() const {
  std::vector<History> all;
  for (auto entry = satisfaction_.furthest().history; entry; entry = entry->before) {
    all.push_back(*entry);
  }
  std::ranges::reverse(all);
  return all;
}

}  // namespace kavy::sva
