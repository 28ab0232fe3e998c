#pragma once

#include <array>
#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <vector>

#include "support/effort.hpp"
#include "word/word_model.hpp"

namespace kavy {

/// The value of a word. For an array, `value` is that of each cell that is not listed.
struct Assignment {
  Number value;
  std::map<Number, Number> cells;
};

/// For each step, the values of inputs and states. Free ones that are left out are 0.
using WordRun = std::vector<std::map<NodeId, Assignment>>;

/// Runs a WordModel on integers. It shares no code with the bit-blaster, whose traces it judges.
class Evaluator {
 public:
  /// Supplies a free array's unlisted cell when the node `read` first asks for it in `step`.
  using CellSource = std::function<Number(NodeId read, std::size_t step)>;

  /// Cells that `source` supplies are entered in `run`.
  Evaluator(const WordModel& model, WordRun& run, Effort& effort, CellSource source = {});

  /// Evaluates the next step, at first step 0.
  void advance();
  /// By node. An array's entry has a meaning only to this evaluator.
  const std::vector<Number>& values() const { return values_; }
  using Operands = std::array<const Number*, 3>;
  /// The value that an operator would have with these operands.
  Number operate(NodeId id, const Operands& operands);
  bool equal(Sort sort, const Number& a, const Number& b);
  /// Whether a state has the value that the run claims for it.
  bool agrees(NodeId state, const Assignment& claim);

 private:
  /// One write on top of `below`, or for a bottom layer a free or filled array.
  struct Layer {
    const Layer* below = nullptr;
    Number index;
    Number value;
    Assignment* free = nullptr;
  };

  Number evaluate(NodeId id, const std::vector<Number>& previous);
  Number free_value(NodeId id);
  Number add_layer(Layer layer);
  const Layer* layer(const Number& array) const { return &layers_[array.get_ui()]; }
  Number read(const Number& array, const Number& index, NodeId reader);
  Assignment contents(const Number& array);

  const WordModel& model_;
  WordRun& run_;
  Effort& effort_;
  CellSource source_;
  EvaluationOrder order_;
  std::size_t step_ = 0;
  std::vector<Number> values_;
  std::deque<Layer> layers_;
};

}  // namespace kavy
