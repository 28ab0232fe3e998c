#pragma once

#include <vector>

#include "formats/verilog/draft/draft.hpp"

namespace kavy::draft {

/// Bits of a cell that only clocked processes write. Its wire is not yet defined.
struct Register {
  CellId cell = 0;
  NodeId wire = kNoNode;
  /// All on the same bits.
  std::vector<Driver> drivers;
};

/// Defines the wire of every cell from its drivers. Throws InputError where they clash.
std::vector<Register> connect_nets(Draft& draft, bool checks_conflicts);

/// The value of a cell before anything drives it, with an x where nothing gives one.
NodeId initial_value(Draft& draft, CellId cell);

}  // namespace kavy::draft
