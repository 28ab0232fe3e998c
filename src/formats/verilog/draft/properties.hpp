#pragma once

#include "formats/verilog/draft/resolver.hpp"

namespace kavy::draft {

/// Turns the draft's checks into the properties and constraints of the final model, and names them.
/// `running` is false during `--reset`.
void add_properties(Draft& draft, Resolver& resolver, WordBuilder& words, Steps& steps,
                    NodeId running);

}  // namespace kavy::draft
