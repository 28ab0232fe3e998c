#pragma once

#include <optional>

#include "formats/verilog/sva/expr.hpp"

// An implication is vacuous in an attempt where its antecedent does not match.

namespace kavy::sva {

/// The property which says that an attempt of `property` gets past all antecedents to some
/// consequent. Nothing, if every attempt does. `truth` is the constant 1.
std::optional<Expr> trigger_of(const Expr& property, NodeId truth);

/// Holds where `property` holds, and not vacuously.
Expr without_vacuity(const Expr& property, NodeId truth);

}  // namespace kavy::sva
