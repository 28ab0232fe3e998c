#pragma once

#include "formats/verilog/slang/sources.hpp"

// slang 11.0 lists the elements of '{3: a, default: b} from the lowest index up, and then takes the
// first for the leftmost. For a range such as [7:0] that mirrors the value.

namespace kavy::lowering {

/// Puts the elements in order. False if they were.
bool mend_order(const ast::StructuredAssignmentPatternExpression& pattern, const ast::Scope& scope);

/// The same for the parameters and functions of a scope, which slang evaluates itself. Throws
/// InputError if it has done so already.
void mend_constants(const ast::Scope& scope, const Sources& sources);

}  // namespace kavy::lowering
