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
  /// How a witness has to spell an array for btorsim to find it equal to another: with all these
  /// cells, and with `value` even if that is 0.
  bool is_compared = false;
  bool is_filled = false;

  const Number& cell(const Number& index) const {
    const auto found = cells.find(index);
    return found == cells.end() ? value : found->second;
  }
};

/// An array in a run: some writes on top of a free array, or else of one that holds `fill`.
struct ArrayValue {
  Assignment* free = nullptr;
  Number fill;
  std::map<Number, Number> written;
};

/// For each step, the values of inputs and states. Free ones that are left out are 0.
using WordRun = std::vector<std::map<NodeId, Assignment>>;

/// Runs a WordModel on integers. It shares no code with the bit-blaster, whose traces it judges.
class Evaluator {
 public:
  /// Completes a run while it is evaluated. The node and step say who asks.
  struct Guide {
    /// May enter a cell that a free array does not list yet.
    std::function<void(NodeId, std::size_t, Assignment& array, const Number& index)> before_read;
    /// Whether two arrays are to count as equal.
    std::function<bool(NodeId, std::size_t, const ArrayValue&, const ArrayValue&)> compare;
  };

  Evaluator(const WordModel& model, WordRun& run, Effort& effort, Guide guide = {});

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
  ArrayValue unstacked(const Number& array);
  Assignment contents(const Number& array);

  const WordModel& model_;
  WordRun& run_;
  Effort& effort_;
  Guide guide_;
  EvaluationOrder order_;
  std::size_t step_ = 0;
  std::vector<Number> values_;
  std::deque<Layer> layers_;
};

}  // namespace kavy
