#pragma once

#include "engines/engine.hpp"
#include "search/standings.hpp"

// The engines as the portfolio runs them, each for its own kind of circuit.
namespace kavy {

/// kAvy on the latches.
Finding plain_kavy(const Job& job, SelSearch search);
Finding pdr_on_internal_signals(const Job& job);
/// Starts over after ever longer tries, each with another order of literals. What a try has proved
/// invariant stays in the pool.
Finding restarting_pdr(const Job& job, Ticks first_try);

/// Step by step, with a share that is large while it works through the depths where most bugs are.
Finding eager_bmc(const Job& job);
/// With a share that follows the engine's place in the standings, once it has spent `opening`.
Finding placed(const Job& job, const std::function<Finding(const Job&)>& engine,
               Standings& standings, Ticks opening);
/// With a share that grows if its runs keep meeting new states.
Finding simulation(const Job& job);
/// With one seed after another.
Finding endless_simulation(const Job& job);

/// k-induction whose proofs have depth 1.
Finding induction_with_history(const Job& job);
/// A lone property with many ways to fail is often many assertions merged into one, which were
/// written to be inductive. This tries induction on such a one, for a while.
Finding opening_induction(const Job& job);

/// On protocols with long traces, blocking CTGs costs more than it gains.
Job without_ctg(Job job);
/// Each `variant` above 0 makes other random choices.
Job reseeded(Job job, std::uint64_t variant);

}  // namespace kavy
