#pragma once

#include "formats/verilog/slang/sources.hpp"

namespace kavy::lowering {

/// Chooses the top module, and has slang resolve and check all that is under it. Throws InputError.
std::unique_ptr<ast::Compilation> compile(const Sources& sources, const LoadOptions& options,
                                          Effort& effort);

}  // namespace kavy::lowering
