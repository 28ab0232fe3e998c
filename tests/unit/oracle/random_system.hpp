#pragma once

#include <cstdint>

#include "circuit/transition_system.hpp"

namespace kavy::test {

struct SystemShape {
  int safety = 1;
  int covers = 0;
  int liveness = 0;
  bool reset_functions = true;
  int most_latches = 7;
};

/// A small circuit with constraints, dead ends, free resets, a counter to make bugs deep, and twin
/// latches and redundant gates for the simplifier to find.
TransitionSystem random_system(std::uint64_t seed, const SystemShape& shape = {});

/// A small circuit of plain gates with no design behind them. Operands repeat, also in opposite
/// polarities, and may be constant. Constraints, targets and next-state functions share gates.
TransitionSystem tangled_system(std::uint64_t seed, int properties = 1);

}  // namespace kavy::test
