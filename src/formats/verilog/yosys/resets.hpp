#pragma once

#include <string>
#include <vector>

#include "formats/verilog/yosys/clocking.hpp"
#include "formats/verilog/yosys/elaborate.hpp"

namespace kavy {

/// Holds each of `resets` ("rst", "!rst_n" or "rst_n=0") active until every input clock has
/// ticked. Returns the signal that is true for so long. Throws InputError for an unknown name.
NodeId hold_in_reset(const std::vector<std::string>& resets, Elaboration& design, Nets& nets,
                     Clocking& clocking);

}  // namespace kavy
