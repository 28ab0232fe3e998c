#pragma once

#include <gmpxx.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "circuit/signal.hpp"
#include "kavy/verdict.hpp"

namespace kavy {

/// The widest word, and the most bits that all words of a model may have together.
inline constexpr std::uint32_t kMaxWidth = 1U << 20;
inline constexpr std::size_t kMaxModelBits = std::size_t{1} << 26;

/// The unsigned value of a word.
using Number = mpz_class;
/// Exactly `width` binary digits, the most significant first.
std::string binary_digits(const Number& value, std::uint32_t width);

/// A word, or an array of words.
struct Sort {
  std::uint32_t width = 1;
  /// 0 for a word.
  std::uint32_t index_width = 0;

  bool is_array() const { return index_width != 0; }
  auto operator<=>(const Sort&) const = default;
};

/// BTOR2's operators with BTOR2's meaning, and `fill`: the array that holds one word everywhere.
// clang-format off
enum class Op : std::uint8_t {
  constant, input, state,
  bit_not, inc, dec, neg, redand, redor, redxor, sext, uext, slice, fill,
  iff, implies, eq, neq, sgt, sgte, slt, slte, ugt, ugte, ult, ulte,
  bit_and, nand, nor, bit_or, bit_xor, xnor, sll, srl, sra, rol, ror,
  add, sub, mul, sdiv, udiv, srem, urem, smod,
  saddo, uaddo, ssubo, usubo, smulo, umulo, sdivo, concat, read,
  write, ite
};
// clang-format on

std::size_t operand_count(Op op);

using NodeId = std::uint32_t;
inline constexpr NodeId kNoNode = ~NodeId{0};

struct WordNode {
  Op op = Op::constant;
  Sort sort;
  /// Earlier nodes.
  std::array<NodeId, 3> args = {kNoNode, kNoNode, kNoNode};
  /// The position of a constant, input or state in its list; the lowest bit of a slice.
  std::uint32_t parameter = 0;

  std::span<const NodeId> operands() const { return {args.data(), operand_count(op)}; }
};

/// An input, or a state. A state without `init` is free in step 0, without `next` in later steps.
struct WordVariable {
  NodeId node = kNoNode;
  std::string name;
  NodeId init = kNoNode;
  NodeId next = kNoNode;
};

namespace sva {
struct Attempts;
}

struct WordProperty {
  std::string name;
  PropertyKind kind = PropertyKind::safety;
  /// The one target, or for liveness the justice signals.
  std::vector<NodeId> signals;
  std::string source = {};
  /// For a concurrent assertion: what its monitor was made from.
  std::shared_ptr<const sva::Attempts> attempts = {};
  /// Whether it is checked at a clock's edge while steps are cycles. SymbiYosys counts a step more
  /// for these.
  bool clocked = false;
};

struct WordSignal {
  /// All but the bits, which are those of `node`.
  Signal signal;
  NodeId node = kNoNode;
  /// For an array: the user's index of cell 0, and how many cells are the user's (0 for all).
  std::int64_t first_cell = 0;
  std::size_t cell_count = 0;
};

/// A transition system over words and arrays, as BTOR2 and Verilog are read.
struct WordModel {
  std::string top_name = "top";
  std::vector<WordNode> nodes;
  std::vector<Number> constants;
  std::vector<WordVariable> inputs;
  std::vector<WordVariable> states;
  std::vector<NodeId> constraints;
  std::vector<NodeId> fairness;
  std::vector<WordProperty> properties;
  std::vector<WordSignal> signals;
  /// For the first of `constraints` and of `fairness`: "file:line", or the flag that asked for it.
  std::vector<std::string> constraint_sources;
  std::vector<std::string> fairness_sources;
  /// The names of the signals that were cut from their drivers, or are in a black box.
  std::vector<std::string> cut_signals;

  /// Gives this source to the constraints and fairness conditions that have none yet.
  void place_assumptions(const std::string& source) {
    constraint_sources.resize(constraints.size(), source);
    fairness_sources.resize(fairness.size(), source);
  }

  Sort sort(NodeId node) const { return nodes[node].sort; }
  std::uint32_t width(NodeId node) const { return nodes[node].sort.width; }
  WordVariable& state_of(NodeId node) { return states[nodes[node].parameter]; }
  const WordVariable& state_of(NodeId node) const { return states[nodes[node].parameter]; }

  /// Throws std::length_error beyond kMaxWidth or kMaxModelBits.
  NodeId add(const WordNode& node);
  NodeId add_constant(std::uint32_t width, const Number& value);
  NodeId add_input(Sort sort, std::string name = {});
  NodeId add_state(Sort sort, std::string name = {});

  /// The sort of the result, or nothing if the operands do not suit the operator. Not for
  /// extensions, slices and `fill`, whose operands do not determine it.
  std::optional<Sort> result_sort(const WordNode& node) const;

 private:
  std::size_t bits_ = 0;
};

/// The nodes in an order that puts each after its operands, and each state after its `init`.
struct EvaluationOrder {
  explicit EvaluationOrder(const WordModel& model);

  std::vector<NodeId> nodes;
  /// A state whose initial value depends on itself; `nodes` is incomplete if there is one.
  NodeId cyclic_state = kNoNode;
};

}  // namespace kavy
