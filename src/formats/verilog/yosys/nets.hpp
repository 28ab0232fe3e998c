#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formats/verilog/yosys/netlist.hpp"
#include "word/word_model.hpp"

namespace kavy {

/// The words that the nets of a netlist carry, and short ways to make more words.
class Nets {
 public:
  Nets(WordModel& model, const Netlist& netlist);

  WordModel& model() { return model_; }

  void drive(const Bus& bus, NodeId word);
  /// Each x, and each net without a driver, is free in every step.
  NodeId word(const Bus& bus);
  NodeId input(const Cell& cell, const std::string& port) { return word(cell.inputs.at(port)); }
  /// The value in step 0 of the register that drives `bus`; kNoNode if all of it is free.
  NodeId initial_value(const Bus& bus);

  NodeId constant(std::uint32_t width, const Number& value);
  NodeId bit(bool value) { return constant(1, value ? 1 : 0); }
  NodeId fresh(std::uint32_t width) { return model_.add_input({width}); }
  NodeId make(Op op, NodeId a, NodeId b = kNoNode, NodeId c = kNoNode);
  NodeId invert(NodeId a) { return make(Op::bit_not, a); }
  NodeId both(NodeId a, NodeId b) { return make(Op::bit_and, a, b); }
  NodeId either(NodeId a, NodeId b) { return make(Op::bit_or, a, b); }
  /// The bits of `chosen` where `mask` is set, and those of `rest` elsewhere.
  NodeId merge(NodeId mask, NodeId chosen, NodeId rest);
  NodeId slice(NodeId a, std::uint32_t low, std::uint32_t width);
  NodeId resize(NodeId a, std::uint32_t width, bool is_signed = false);
  /// `initial` may be kNoNode.
  NodeId state(Sort sort, NodeId initial);
  void set_next(NodeId state, NodeId next) { model_.state_of(state).next = next; }
  /// The value of `a` in the step before.
  NodeId previous(NodeId a, NodeId initial);
  /// True from the first step where `a` is.
  NodeId once(NodeId a);
  NodeId in_step_zero();
  bool is_step_zero(NodeId a) const { return a == in_step_zero_; }

 private:
  struct Driver {
    NodeId word = kNoNode;
    std::uint32_t bit = 0;
  };

  std::size_t run_length(std::span<const Net> bus) const;
  NodeId word_of_run(std::span<const Net> run);

  WordModel& model_;
  std::vector<Driver> drivers_;
  std::vector<Net> initial_;
  NodeId in_step_zero_ = kNoNode;
};

}  // namespace kavy
