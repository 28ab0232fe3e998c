#pragma once

#include <optional>
#include <string>

#include "circuit/transition_system.hpp"
#include "support/effort.hpp"

namespace kavy {

/// A warning, if a quick search shows that the constraints end every run within a few steps.
std::optional<std::string> vacuity_warning(const TransitionSystem& system, Effort& effort);

}  // namespace kavy
