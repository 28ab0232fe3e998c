#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "formats/verilog/sva/attempts.hpp"

// Nothing in this folder shares code with the monitors, whose traces it judges.

namespace kavy::sva {

struct Core;
using CorePointer = std::shared_ptr<const Core>;

/// The few operators to which annex F of IEEE 1800 reduces all others. Ranges stay, since they can
/// be too long to write out.
struct Core {
  enum class Kind : std::uint8_t {
    boolean,
    assign,
    concatenation,
    fusion,
    alternative,
    intersection,
    first_match,
    repetition,
    strong,
    weak,
    negation,
    conjunction,
    disjunction,
    implication,
    always,
    eventually,
    until,
    accept_on
  };

  Kind kind = Kind::boolean;
  CorePointer a = {};
  CorePointer b = {};
  Range range = {};
  /// kNoNode for one that is always true.
  NodeId tick = kNoNode;
  NodeId condition = kNoNode;
  /// Whether the condition counts when it is false.
  bool inverted = false;
  std::vector<LocalAssignment> assignments = {};
};

CorePointer core_sequence(const Expr& sequence, const std::vector<Ticking>& clocks);
CorePointer core_property(const Expr& property, const std::vector<Ticking>& clocks);

}  // namespace kavy::sva
