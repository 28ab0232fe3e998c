#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "formats/design.hpp"
#include "support/random.hpp"

namespace kavy::cache {

using Hash = std::uint64_t;

inline Hash combine(Hash a, Hash b) { return Random(Random(a).word() + b).word(); }

/// Ways to recognise one thing in an edited design, the most telling first. 0 stands for none.
using Keys = std::array<Hash, 3>;

/// The keys of all that evidence refers to, in the system's order.
struct Directory {
  std::vector<Keys> inputs;
  std::vector<Keys> latches;
  std::vector<Keys> properties;
};

/// A MinHash. The more two designs share of their names, logic and properties, the more places of
/// their sketches agree.
using Sketch = std::array<std::uint8_t, 24>;

/// What stays the same about a design while its sources are moved and edited.
struct Identity {
  Identity(const Design& design, Effort& effort);

  Directory directory;
  /// The gates that have a name, and the other way round.
  std::unordered_map<Hash, Lit> wires;
  std::unordered_map<Var, Hash> wire_names;
  /// Of the whole circuit, with its names but without places in the sources.
  Hash fingerprint = 0;
  Sketch sketch = {};
};

inline constexpr std::size_t kUnmatched = ~std::size_t{0};

/// For each of `before`, its place in `now` or kUnmatched. What no key finds is taken to have kept
/// its place next to a neighbour that was found.
std::vector<std::size_t> match(std::span<const Keys> before, std::span<const Keys> now);

}  // namespace kavy::cache
