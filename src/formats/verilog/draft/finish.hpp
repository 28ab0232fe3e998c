#pragma once

#include <optional>

#include "formats/verilog/draft/draft.hpp"
#include "kavy/options.hpp"

namespace kavy::draft {

/// Wires the draft up. Gives nothing if a memory turns out to need cells. Throws InputError.
/// It recurses as deep as the design's logic is.
std::optional<WordModel> finish(Draft& draft, const LoadOptions& options);

}  // namespace kavy::draft
