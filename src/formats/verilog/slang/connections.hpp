#pragma once

#include "formats/verilog/slang/symbols.hpp"

// What drives signals outside procedures. Each may throw InputError.

namespace kavy::lowering {

void add_assignment(Symbols& symbols, const ast::ContinuousAssignSymbol& assignment);
void add_gate(Symbols& symbols, const ast::PrimitiveInstanceSymbol& gate);
void add_alias(Symbols& symbols, const ast::NetAliasSymbol& alias);
/// The value that the declaration gives: for good to a net, and at the start to a variable.
void add_initialiser(Symbols& symbols, const ast::ValueSymbol& symbol);
void connect_ports(Symbols& symbols, const ast::InstanceSymbol& instance);
void connect_ports(Symbols& symbols, const ast::CheckerInstanceSymbol& instance);

}  // namespace kavy::lowering
