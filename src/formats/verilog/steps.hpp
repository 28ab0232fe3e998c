#pragma once

#include <vector>

#include "word/builder.hpp"

namespace kavy {

struct Edge {
  /// One bit.
  NodeId signal = kNoNode;
  bool rising = true;

  auto operator<=>(const Edge&) const = default;
};

/// When a process or an assertion acts: at any of the edges, or without edges in every step.
struct Clock {
  std::vector<Edge> edges;
  /// The condition after `iff`, if there is one.
  NodeId enable = kNoNode;

  auto operator<=>(const Clock&) const = default;
};

/// What a step of a design means. Either it is a cycle of the one clock, or clocks are ordinary
/// signals, and what acts on an edge sees the values of the step before it.
class Steps {
 public:
  Steps(WordBuilder& words, bool are_cycles) : words_(words), are_cycles_(are_cycles) {}

  bool are_cycles() const { return are_cycles_; }
  /// True in the steps where the clock acts.
  NodeId tick(const Clock& clock);
  /// In such a step, what it sees of `value`.
  NodeId sampled(const Clock& clock, NodeId value);
  /// The output of a register that stores `input` at each tick. `initial` may be kNoNode.
  NodeId delayed(const Clock& clock, NodeId input, NodeId initial);

  /// Whether it acts in the step after the one that it sees, so that its result shows at once.
  bool acts_a_step_later(const Clock& clock) const { return !are_cycles_ && !clock.edges.empty(); }

 private:
  WordBuilder& words_;
  bool are_cycles_;
};

}  // namespace kavy
