#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "support/effort.hpp"
#include "word/word_model.hpp"

namespace kavy {

/// Adds nodes to a WordModel. It folds constants and builds no node twice, so equal ids mean equal
/// values. Any call may throw std::length_error, as WordModel::add does, or Interrupted.
class WordBuilder {
 public:
  WordBuilder(WordModel& model, Effort& effort) : model_(model), effort_(effort) {}

  WordModel& model() { return model_; }
  Effort& effort() { return effort_; }
  /// A copy, since adding nodes moves them.
  WordNode node(NodeId id) const { return model_.nodes[id]; }
  std::uint32_t width(NodeId id) const { return model_.width(id); }

  NodeId constant(std::uint32_t width, const Number& value);
  NodeId bit(bool value);
  bool is_constant(NodeId id) const { return model_.nodes[id].op == Op::constant; }
  /// Of a constant.
  Number value(NodeId id) const { return stored(id); }
  bool is_zero(NodeId id) const { return is_constant(id) && stored(id) == 0; }
  bool is_ones(NodeId id) const;

  /// For any operator whose operands determine its sort.
  NodeId make(Op op, NodeId a, NodeId b = kNoNode, NodeId c = kNoNode);
  /// The operator of `like`, which may be a node of another model, on other operands.
  NodeId remake(const WordNode& like, std::span<const NodeId> operands);
  NodeId invert(NodeId a) { return make(Op::bit_not, a); }
  NodeId both(NodeId a, NodeId b) { return make(Op::bit_and, a, b); }
  NodeId either(NodeId a, NodeId b) { return make(Op::bit_or, a, b); }
  NodeId implies(NodeId a, NodeId b) { return either(invert(a), b); }
  NodeId equal(NodeId a, NodeId b) { return make(Op::eq, a, b); }
  NodeId any(NodeId a) { return make(Op::redor, a); }
  NodeId ite(NodeId condition, NodeId then, NodeId otherwise) {
    return make(Op::ite, condition, then, otherwise);
  }
  /// The bits of `chosen` where `mask` is set, and those of `rest` elsewhere.
  NodeId merge(NodeId mask, NodeId chosen, NodeId rest);
  NodeId slice(NodeId a, std::uint32_t low, std::uint32_t width);
  NodeId resize(NodeId a, std::uint32_t width, bool is_signed = false);
  /// The first part is the least significant.
  NodeId join(std::span<const NodeId> parts);
  NodeId fill(Sort array, NodeId word);
  /// A bound on the unsigned value that shows at a glance.
  Number at_most(NodeId a) const;

  /// A new input: anything, in every step.
  NodeId fresh(std::uint32_t width) { return model_.add_input({width}); }
  /// `initial` may be kNoNode, for any value.
  NodeId state(Sort sort, NodeId initial, std::string name = {});
  void set_next(NodeId state, NodeId next) { model_.state_of(state).next = next; }
  /// The value of `a` in the step before. With a constant `initial` the state is shared.
  NodeId previous(NodeId a, NodeId initial);
  /// True from the first step where `a` is.
  NodeId once(NodeId a);
  NodeId in_step_zero() { return previous(bit(false), bit(true)); }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    NodeId node = kNoNode;
  };

  /// The node with this hash that `is_it`, or else the one that `make` adds.
  template <typename Test, typename Make>
  NodeId find_or_add(std::uint64_t hash, Test is_it, Make make);
  const Number& stored(NodeId id) const { return model_.constants[model_.nodes[id].parameter]; }
  NodeId add(const WordNode& node);
  bool are_opposite(NodeId a, NodeId b) const;
  /// Each gives kNoNode if it knows nothing simpler.
  NodeId simplify(const WordNode& node);
  NodeId simplify_bitwise(Op op, NodeId a, NodeId b);
  NodeId simplify_equality(NodeId a, NodeId b);
  NodeId simplify_less(NodeId a, NodeId b);
  NodeId simplify_arithmetic(Op op, NodeId a, NodeId b);
  NodeId simplify_shift(Op op, NodeId a, NodeId distance);
  NodeId simplify_ite(NodeId condition, NodeId then, NodeId otherwise);
  NodeId simplify_read(NodeId array, NodeId index);
  NodeId simplify_concat(NodeId high, NodeId low);

  WordModel& model_;
  Effort& effort_;
  /// A hash table with open addressing, at most half full.
  std::vector<Slot> built_;
  std::size_t built_count_ = 0;
  std::array<NodeId, 2> bits_ = {kNoNode, kNoNode};
  std::map<std::pair<NodeId, NodeId>, NodeId> delays_;
};

}  // namespace kavy
