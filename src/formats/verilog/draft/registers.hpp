#pragma once

#include <vector>

#include "formats/verilog/draft/clocking.hpp"

namespace kavy::draft {

/// Gives states to registers, latches and $past, and defines their wires. Throws InputError.
void build_registers(Draft& draft, const std::vector<Register>& registers, Clocking& clocking,
                     Steps& steps);

}  // namespace kavy::draft
