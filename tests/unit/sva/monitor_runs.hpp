#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "word/evaluator.hpp"

namespace kavy::test {

/// All that a model of narrow words can do while some of its inputs follow a given run and the
/// others are free. Steps that break a constraint are left out.
class MonitorRuns {
 public:
  struct TooMany {};

  /// `target` may be kNoNode. Throws TooMany.
  MonitorRuns(const WordModel& model, const WordRun& run, std::optional<std::size_t> loop_start,
              NodeId target);

  /// The steps of the run in which the target can hold.
  std::vector<bool> target_steps() const;
  /// How many steps of the run can be taken.
  std::size_t longest() const;
  /// Whether the target, if there is one, and all fairness signals can recur for ever.
  bool has_fair_cycle() const;

 private:
  using Values = std::vector<std::uint32_t>;
  struct Transition {
    std::size_t to = 0;
    /// Bit 0 for the target, and then a bit for each fairness signal.
    unsigned signals = 0;

    auto operator<=>(const Transition&) const = default;
  };
  struct Vertex {
    std::size_t step = 0;
    Values states;
    std::vector<Transition> transitions = {};
  };

  std::uint32_t evaluate(NodeId id);
  std::uint32_t compute(const WordNode& node);
  void expand(std::size_t vertex, std::vector<std::pair<NodeId, std::uint32_t>>& guesses);
  std::size_t vertex_of(std::size_t step, Values states);

  const WordModel& model_;
  const WordRun& run_;
  std::optional<std::size_t> loop_start_;
  NodeId target_;
  std::vector<Vertex> vertices_;
  std::map<std::pair<std::size_t, Values>, std::size_t> numbers_;
  Values values_;
  std::size_t work_ = 0;
};

}  // namespace kavy::test
