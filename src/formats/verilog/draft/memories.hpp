#pragma once

#include "formats/verilog/draft/clocking.hpp"

namespace kavy::draft {

/// Defines the contents of each memory, or finds that it needs cells.
void build_memories(Draft& draft, Clocking& clocking, Steps& steps);

}  // namespace kavy::draft
