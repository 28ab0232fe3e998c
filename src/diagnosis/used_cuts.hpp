#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "formats/design.hpp"

namespace kavy {

/// The cut signals whose values a run needs. With none, it is a run of the uncut design too. Where
/// the run cannot be followed bit by bit, or `effort` ends, these are all that can reach the
/// property or an assumption.
std::vector<std::string> used_cuts(const Design& design, std::size_t property,
                                   const Counterexample& run, Effort& effort);

}  // namespace kavy
