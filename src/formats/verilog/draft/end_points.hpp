#pragma once

#include "formats/verilog/draft/draft.hpp"

namespace kavy::draft {

/// Builds the monitor behind each `.triggered`, and defines its wire. Throws InputError.
void build_end_points(Draft& draft, Steps& steps);

}  // namespace kavy::draft
