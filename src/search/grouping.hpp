#pragma once

#include <span>
#include <vector>

#include "circuit/transition_system.hpp"
#include "support/effort.hpp"

namespace kavy {

/// Indices of properties that are tried as one.
using Group = std::vector<std::size_t>;

/// Groups properties whose cones of influence have most of their latches in common, since those
/// tend to need the same lemmas. Groups with small cones come first.
std::vector<Group> group_by_cones(const TransitionSystem& system,
                                  std::span<const std::size_t> properties, Effort& effort);

}  // namespace kavy
