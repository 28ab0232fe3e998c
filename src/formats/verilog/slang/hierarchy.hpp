#pragma once

#include "formats/verilog/slang/symbols.hpp"

namespace kavy::lowering {

/// Fills the draft with the top module and all that is under it. Throws InputError.
void lower_hierarchy(Symbols& symbols);

}  // namespace kavy::lowering
