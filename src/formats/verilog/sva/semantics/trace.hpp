#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <vector>

#include "formats/verilog/sva/attempts.hpp"
#include "word/evaluator.hpp"

namespace kavy::sva {

/// The values of the local variables.
using Valuation = std::vector<Number>;

/// The values that an assertion's expressions have in a run of the model.
class Trace {
 public:
  Trace(const WordModel& model, const Attempts& attempts, WordRun run,
        std::optional<std::size_t> loop_start, Effort& effort);

  std::size_t length() const { return values_.size(); }
  /// The step that follows the last one, if the run goes on for ever.
  std::optional<std::size_t> loop_start() const { return loop_start_; }
  Number value(NodeId node, std::size_t step, const Valuation& locals);
  /// For a node that reads no local variable.
  bool holds(NodeId node, std::size_t step) const { return values_[step][places_[node]] != 0; }
  bool holds(NodeId node, std::size_t step, const Valuation& locals) {
    return reads_local_[node] ? value(node, step, locals) != 0 : holds(node, step);
  }

 private:
  void watch(const Expr& expr);
  void watch(NodeId node);
  const Number& value(NodeId node, std::size_t step, std::map<NodeId, Number>& known);

  const WordModel& model_;
  const std::vector<Local>& locals_;
  WordRun run_;
  std::optional<std::size_t> loop_start_;
  Evaluator words_;
  std::vector<bool> reads_local_;
  std::vector<NodeId> watched_;
  /// By node, its place in `watched_` and in each of `values_`.
  std::vector<NodeId> places_;
  std::vector<std::vector<Number>> values_;
};

}  // namespace kavy::sva
