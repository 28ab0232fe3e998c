#pragma once

#include <cstddef>
#include <span>

#include "evidence/proof.hpp"
#include "support/effort.hpp"

namespace kavy {

/// Turns a k-inductive proof of these properties into one of depth 1. History latches remember the
/// last k - 1 states and inputs, and the invariant says that they form a safe run (after Yu, Biere
/// and Heljanko, "Progress in Certifying Hardware Model Checking Results").
Proof history_proof(const TransitionSystem& system, std::span<const std::size_t> properties,
                    const Proof& proof, Effort& effort);

}  // namespace kavy
