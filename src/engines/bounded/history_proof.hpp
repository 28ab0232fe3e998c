#pragma once

#include "engines/engine.hpp"

namespace kavy {

/// Turns k-induction, relative to the pool's invariants, into a 1-inductive proof. History latches
/// remember the last k - 1 states and inputs, and the invariant says that they form a safe run
/// (after Yu, Biere and Heljanko, "Progress in Certifying Hardware Model Checking Results").
Proof history_proof(const Job& job, int k);

}  // namespace kavy
