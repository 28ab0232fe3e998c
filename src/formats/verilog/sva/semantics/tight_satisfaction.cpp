#include <algorithm>
#include <stdexcept>
#include <utility>

#include "formats/verilog/sva/semantics/satisfaction.hpp"

namespace kavy::sva {
namespace {

using Kind = Core::Kind;
using Tail = InfiniteWord::Tail;

void list_assigned(const Core& core, std::set<std::size_t>& locals) {
  for (const LocalAssignment& assignment : core.assignments) locals.insert(assignment.local);
  if (core.a) list_assigned(*core.a, locals);
  if (core.b) list_assigned(*core.b, locals);
}

/// `left`, with what the right operand of an intersection has assigned since `start`.
Thread joined(Thread left, const Thread& right, const Thread& start, const Core& right_operand) {
  if (left.locals.empty()) return left;
  std::set<std::size_t> assigned;
  list_assigned(right_operand, assigned);
  for (const std::size_t local : assigned) left.locals[local] = right.locals[local];
  std::vector<History> entries;
  for (auto entry = right.history; entry != start.history; entry = entry->before) {
    entries.insert(entries.begin(), *entry);
  }
  for (History& entry : entries) {
    entry.before = left.history;
    left.history = std::make_shared<const History>(entry);
  }
  return left;
}

/// An end of a match that match_afresh() found, as a continuation of `start`.
Thread continued(Thread end, const Thread& start) {
  end.position = std::max(end.position, start.position);
  end.has_moved = end.has_moved || start.has_moved;
  return end;
}

}  // namespace

std::size_t Satisfaction::step(std::size_t position) const {
  if (position < trace_.length()) return position;
  const std::size_t start = trace_.loop_start().value();
  return start + (position - start) % (trace_.length() - start);
}

bool Satisfaction::is_true(NodeId node, std::size_t position) const {
  return node == kNoNode || trace_.holds(node, step(position));
}

/// `b` on the clock `c` is `!c[*0:$] ##1 c && b`.
void Satisfaction::match_boolean(const Core& boolean, InfiniteWord word, Thread thread,
                                 Threads& ends) {
  while (thread.position < word.length && !is_true(boolean.tick, thread.position))
    ++thread.position;
  if (thread.position >= furthest_.position)
    furthest_ = {thread.position, {}, false, thread.history};
  const bool is_met =
      thread.position >= word.length
          ? word.tail == Tail::top
          : boolean.condition == kNoNode || trace_.holds(boolean.condition, step(thread.position),
                                                         thread.locals) != boolean.inverted;
  if (!is_met) return;
  thread.position = std::min(thread.position, word.length) + 1;
  thread.has_moved = true;
  ends.insert(assign(boolean, word, std::move(thread)));
}

/// In the letter that the thread has just passed.
Thread Satisfaction::assign(const Core& core, InfiniteWord word, Thread thread) {
  if (thread.position > word.length) return thread;
  const std::size_t position = thread.position - 1;
  for (const auto [local, value] : core.assignments) {
    thread.locals[local] = trace_.value(value, step(position), thread.locals);
    thread.history = std::make_shared<const History>(
        History{position, local, thread.locals[local], thread.history});
  }
  return thread;
}

Satisfaction::Threads Satisfaction::match_afresh(const Core& sequence, InfiniteWord word,
                                                 const Thread& start) {
  return matches(sequence, word,
                 {{std::min(start.position, word.length), start.locals, false, start.history}});
}

void Satisfaction::match_fusion(const Core& fusion, InfiniteWord word, const Threads& starts,
                                Threads& ends) {
  Threads unmoved;
  for (Thread thread : starts) {
    thread.has_moved = false;
    unmoved.insert(std::move(thread));
  }
  Threads seams;
  for (Thread thread : matches(*fusion.a, word, unmoved)) {
    if (!std::exchange(thread.has_moved, false)) continue;
    --thread.position;
    seams.insert(std::move(thread));
  }
  for (const Thread& thread : matches(*fusion.b, word, seams)) {
    if (thread.has_moved) ends.insert(thread);
  }
}

Satisfaction::Threads Satisfaction::match_repetition(const Core& repetition, InfiniteWord word,
                                                     Threads frontier) {
  const Range range = repetition.range;
  std::uint32_t rounds = 0;
  for (; rounds < range.least && !frontier.empty(); ++rounds) {
    frontier = matches(*repetition.a, word, frontier);
  }
  Threads ends = frontier;
  for (; rounds < range.most && !frontier.empty(); ++rounds) {
    frontier = matches(*repetition.a, word, frontier);
    std::erase_if(frontier, [&](const Thread& thread) { return !ends.insert(thread).second; });
  }
  return ends;
}

Satisfaction::Threads Satisfaction::matches(const Core& sequence, InfiniteWord word,
                                            const Threads& starts) {
  effort_.spend(10 * starts.size());
  Threads ends;
  if (starts.empty()) return ends;
  switch (sequence.kind) {
    case Kind::boolean:
    case Kind::assign:
      for (const Thread& start : starts) match_boolean(sequence, word, start, ends);
      return ends;
    case Kind::concatenation:
      return matches(*sequence.b, word, matches(*sequence.a, word, starts));
    case Kind::fusion:
      match_fusion(sequence, word, starts, ends);
      return ends;
    case Kind::alternative:
      ends = matches(*sequence.a, word, starts);
      ends.merge(matches(*sequence.b, word, starts));
      return ends;
    case Kind::intersection:
      for (const Thread& start : starts) {
        const Threads rights = match_afresh(*sequence.b, word, start);
        for (const Thread& left : match_afresh(*sequence.a, word, start)) {
          auto right = rights.lower_bound({left.position, {}});
          for (; right != rights.end() && right->position == left.position; ++right) {
            ends.insert(continued(joined(left, *right, start, *sequence.b), start));
          }
        }
      }
      return ends;
    case Kind::first_match:
      for (const Thread& start : starts) {
        const Threads all = match_afresh(*sequence.a, word, start);
        for (const Thread& end : all) {
          if (end.position == all.begin()->position) ends.insert(continued(end, start));
        }
      }
      return ends;
    case Kind::repetition:
      return match_repetition(sequence, word, starts);
    default:
      throw std::logic_error("a property stands for a sequence");
  }
}

}  // namespace kavy::sva
