#pragma once

#include <string>

#include "formats/verilog/yosys/netlist.hpp"

namespace kavy {

/// Throws InputError for a wire that is driven by both 0 and 1. The netlist keeps only the first of
/// them, so they are looked for in `connections`: the top module in RTLIL, without its cells.
void check_constant_drivers(const Netlist& netlist, const std::string& connections, Effort& effort);

}  // namespace kavy
