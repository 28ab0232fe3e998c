#pragma once

#include <cstdint>

namespace kavy {

/// A literal's value in a Solver. Ordered so that one comparison skips both true and outside
/// literals.
enum class Truth : std::uint8_t { no, open, yes, outside };

}  // namespace kavy
