#pragma once

#include <vector>

#include "formats/load.hpp"

namespace kavy {

/// Throws InputError.
LoadedDesign read_with_slang(const std::vector<Input>& inputs, const LoadOptions& options,
                             Effort& effort);

}  // namespace kavy
