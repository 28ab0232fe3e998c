#pragma once

#include <cstdint>

namespace kavy {

/// Of a literal in a Solver. Ordered so that one comparison skips both true and outside literals.
enum class Value : std::uint8_t { no, open, yes, outside };

}  // namespace kavy
