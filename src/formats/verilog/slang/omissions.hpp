#pragma once

#include "formats/verilog/slang/symbols.hpp"

namespace kavy::lowering {

bool has_assertions(const syntax::SyntaxNode& node);

/// Warns of every assertion in the sources that is not in the draft.
void name_omitted_assertions(const Sources& sources, Symbols& symbols);

}  // namespace kavy::lowering
