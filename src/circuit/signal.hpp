#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "circuit/lit.hpp"

namespace kavy {

/// A word of the user's design.
struct Signal {
  /// A clock ticks once in every step. Its one bit is constant: the level after its active edge.
  enum class Role : std::uint8_t { input, state, output, wire, clock };
  /// Levels of the hierarchy are joined by dots.
  std::string name;
  Role role = Role::wire;
  /// Least significant first.
  std::vector<Lit> bits;
  /// The user's index of the first bit, and whether the others count down from it, as in [0:7].
  std::int64_t first_index = 0;
  bool counts_down = false;

  std::int64_t index_of(std::size_t position) const {
    return first_index + (counts_down ? -1 : 1) * static_cast<std::int64_t>(position);
  }
};

}  // namespace kavy
