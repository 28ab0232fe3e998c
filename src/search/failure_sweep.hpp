#pragma once

#include "search/verdicts.hpp"

namespace kavy {

/// Spends `budget` on BMC, and as much on random simulation of all open properties at once. A
/// failure that is left in a group holds up all its members.
void sweep_out_failures(const Search& search, const Stage& stage, Verdicts& verdicts, Ticks budget,
                        Effort& effort);

}  // namespace kavy
