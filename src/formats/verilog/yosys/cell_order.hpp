#pragma once

#include <cstddef>
#include <vector>

#include "formats/verilog/yosys/netlist.hpp"

namespace kavy {

inline constexpr std::size_t kNoDriver = ~std::size_t{0};
inline constexpr std::size_t kDrivenByPort = kNoDriver - 1;

/// By net, the position of the cell that drives it. Throws InputError for a net with two drivers.
std::vector<std::size_t> find_drivers(const Netlist& netlist);

/// Sorts the cells so that each follows those whose outputs it needs within a step. Bitwise cells
/// are split where only whole words form a loop. Throws InputError for a loop of bits.
void sort_cells(Netlist& netlist, bool steps_are_cycles, Effort& effort);

}  // namespace kavy
