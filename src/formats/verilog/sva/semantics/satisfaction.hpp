#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <set>
#include <tuple>

#include "formats/verilog/sva/semantics/core.hpp"
#include "formats/verilog/sva/semantics/trace.hpp"

namespace kavy::sva {

/// An infinite word of annex F, made from a trace.
struct InfiniteWord {
  /// `top` satisfies every boolean, and `bottom` none.
  enum class Tail : std::uint8_t { top, bottom, loop };

  /// The letters before the tail. They go round the trace's loop if there are more than it has.
  std::size_t length = 0;
  Tail tail = Tail::loop;

  InfiniteWord dual() const {
    return {length, tail == Tail::top ? Tail::bottom : tail == Tail::bottom ? Tail::top : tail};
  }
};

/// The assignments that a thread has made, the latest first.
struct History {
  std::size_t position = 0;
  std::size_t local = 0;
  Number value;
  std::shared_ptr<const History> before;
};

/// A point in the evaluation of a sequence.
struct Thread {
  /// Of its next letter. The word's length plus 1 stands for any position within the tail: a top
  /// letter may count as a tick or not, so all lengths there are alike.
  std::size_t position = 0;
  Valuation locals;
  /// False after an empty match.
  bool has_moved = false;
  std::shared_ptr<const History> history = {};

  bool operator<(const Thread& other) const {
    return std::tie(position, has_moved, locals) <
           std::tie(other.position, other.has_moved, other.locals);
  }
};

/// Tight satisfaction of sequences and neutral satisfaction of properties: annex F.5.
class Satisfaction {
 public:
  using Threads = std::set<Thread>;

  /// In a loop, a sequence is followed for `horizon` steps. A later match counts as possible.
  Satisfaction(Trace& trace, std::size_t horizon, Effort& effort)
      : trace_(trace), horizon_(horizon), effort_(effort) {}

  /// Where the matches end that begin at one of `starts`. The word's tail is no loop.
  Threads matches(const Core& sequence, InfiniteWord word, const Threads& starts);
  bool holds(const Core& property, InfiniteWord word, const Thread& start);

  /// The step of the trace at a position of the word.
  std::size_t step(std::size_t position) const;
  /// Within the consequent that was evaluated last, the thread that got furthest.
  const Thread& furthest() const { return furthest_; }
  void forget_furthest() { furthest_ = {}; }

 private:
  bool is_true(NodeId node, std::size_t position) const;
  void match_boolean(const Core& boolean, InfiniteWord word, Thread thread, Threads& ends);
  Thread assign(const Core& core, InfiniteWord word, Thread thread);
  void match_fusion(const Core& fusion, InfiniteWord word, const Threads& starts, Threads& ends);
  Threads match_afresh(const Core& sequence, InfiniteWord word, const Thread& start);
  Threads match_repetition(const Core& repetition, InfiniteWord word, Threads frontier);

  Threads nonempty_matches(const Core& sequence, InfiniteWord word, const Thread& start,
                           InfiniteWord::Tail beyond_horizon);
  bool holds_at_ticks(const Core& property, InfiniteWord word, Thread thread);
  bool holds_or_accepts(const Core& property, InfiniteWord word, const Thread& start);

  Trace& trace_;
  std::size_t horizon_;
  Effort& effort_;
  Thread furthest_;
};

}  // namespace kavy::sva
