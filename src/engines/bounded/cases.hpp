#pragma once

#include <vector>

#include "engines/exchange.hpp"

namespace kavy {

/// Splits a conjunction of signals at its widest disjunction, such as the bits in which two words
/// may differ. A solver refutes the cases one by one far sooner than it refutes the whole.
/// With nothing to split, the whole is the one case.
std::vector<Cube> split_into_cases(const Aig& aig, const Cube& whole);

}  // namespace kavy
