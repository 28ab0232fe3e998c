#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "evidence/proof.hpp"
#include "support/effort.hpp"

namespace kavy::cache {

enum class Sifting : std::uint8_t {
  /// Drops only what is easily refuted, and leaves the hard part to the checker.
  quick,
  thorough
};

/// Houdini: the largest subset of `candidates` that is inductive, given `known`. Both are signals
/// of `proof`, whose own invariants do not count.
std::vector<Lit> inductive_subset(const TransitionSystem& system, Proof proof,
                                  std::span<const Lit> known, std::span<const Lit> candidates,
                                  Sifting sifting, Effort& effort);

}  // namespace kavy::cache
