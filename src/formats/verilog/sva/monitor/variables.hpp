#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "formats/verilog/sva/assertion.hpp"

namespace kavy::sva {

/// The position of a local variable or of a counter. The locals come first.
using Variable = std::size_t;
/// A bit for each variable.
using VariableSet = std::uint64_t;
inline VariableSet only(Variable variable) { return VariableSet{1} << variable; }

/// New values of some variables, in terms of the old ones.
using Updates = std::map<Variable, NodeId>;

/// A one-bit node or its negation.
struct Literal {
  NodeId atom = kNoNode;
  bool positive = true;

  Literal operator!() const { return {atom, !positive}; }
  auto operator<=>(const Literal&) const = default;
};

/// A sorted conjunction.
using Cube = std::vector<Literal>;
bool contains(const Cube& cube, Literal literal);
bool contradict(const Cube& a, const Cube& b);

/// What each thread of an attempt carries with it: the user's local variables, and the counters of
/// long repetitions. Expressions read them through placeholders.
class Variables {
 public:
  static constexpr std::size_t kMost = 64;

  Variables(const std::vector<Local>& locals, WordBuilder& words);

  WordBuilder& words() { return words_; }
  std::size_t size() const { return placeholders_.size(); }
  NodeId placeholder(Variable variable) const { return placeholders_[variable]; }
  VariableSet locals() const { return local_set_; }
  /// Of the first local in the set.
  const std::string& name(VariableSet set) const;
  Variable add_counter(std::uint32_t largest);

  VariableSet read_by(NodeId node);
  NodeId value_after(Variable variable, const Updates& updates) const;
  NodeId after(NodeId node, const Updates& updates);
  /// The effect of `first` and then `second`.
  Updates compose(const Updates& first, const Updates& second);

  Literal literal(NodeId condition) const;
  NodeId node(Literal literal);
  Literal after(Literal literal, const Updates& updates);
  /// The value of a literal that is constant, or that `known` settles.
  std::optional<bool> value(Literal literal, const Cube& known) const;
  /// False if the conjunction can never hold.
  bool conjoin(Cube& cube, Literal literal) const;

 private:
  NodeId substitute(NodeId id, const Updates& updates, VariableSet changed,
                    std::unordered_map<NodeId, NodeId>& done);

  const std::vector<Local>& locals_;
  WordBuilder& words_;
  std::vector<NodeId> placeholders_;
  VariableSet local_set_ = 0;
  std::map<NodeId, Variable> by_placeholder_;
  /// What each node reads, from the first placeholder on.
  std::vector<VariableSet> reads_;
};

}  // namespace kavy::sva
