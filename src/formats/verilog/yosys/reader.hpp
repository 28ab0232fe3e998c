#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "formats/load.hpp"

namespace kavy {

/// Yosys counts towards `memory_megabytes`. Throws InputError, and std::invalid_argument for a
/// malformed option.
LoadedDesign read_with_yosys(const std::vector<Input>& inputs, const LoadOptions& options,
                             std::optional<std::size_t> memory_megabytes, Effort& effort);

}  // namespace kavy
