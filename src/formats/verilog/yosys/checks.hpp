#pragma once

#include <string>
#include <vector>

#include "formats/verilog/yosys/clocking.hpp"

namespace kavy {

/// Whether the cell is an assertion, an assumption or a cover.
bool is_check(const Cell& cell);

/// Adds the properties, constraints and fairness conditions. Properties count only in steps where
/// `resetting` is false.
void translate_checks(const Netlist& netlist, Nets& nets, Clocking& clocking, NodeId resetting);

}  // namespace kavy
