#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "formats/verilog/steps.hpp"
#include "formats/verilog/sva/expr.hpp"

namespace kavy::sva {

/// `restrict` is an assumption.
enum class Directive : std::uint8_t { assertion, assumption, cover };

struct Local {
  std::string name;
  /// An input that stands for the variable wherever an expression reads it.
  NodeId placeholder = kNoNode;
};

/// A concurrent assertion. Its nodes are plain values of the design, which are not yet sampled.
struct Assertion {
  Directive directive = Directive::assertion;
  /// May be empty.
  std::string name;
  /// "file:line"
  std::string place;
  Expr property;
  /// Attempts begin at the ticks of the first.
  std::vector<Clock> clocks = {Clock()};
  /// In a procedure: the condition under which the statement is reached.
  NodeId enable = kNoNode;
  /// The condition of `disable iff`.
  NodeId disable = kNoNode;
  /// In an `initial` block there is one attempt, which does not wait for `--reset`.
  bool is_initial = false;
  std::vector<Local> locals = {};
  /// The signals that its text mentions, by their names in the model.
  std::vector<std::string> signals = {};
};

using NodeMap = std::function<NodeId(NodeId)>;

/// Replaces each node that the assertion mentions, other than kNoNode.
void map_nodes(Assertion& assertion, const NodeMap& map);

}  // namespace kavy::sva
