#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <variant>

#include "engines/exchange.hpp"
#include "evidence/counterexample.hpp"
#include "kavy/options.hpp"
#include "kavy/progress.hpp"
#include "support/effort.hpp"
#include "support/techniques.hpp"

namespace kavy {

/// One engine's job: can `bad` be reached? The system has no reset functions.
struct Job {
  const TransitionSystem& system;
  Lit bad;
  Effort& effort;
  InvariantPool& invariants;
  SafeDepth& safe_depth;
  Techniques techniques = {};
  int max_depth = std::numeric_limits<int>::max();
  std::uint64_t seed = 0;
  std::function<void(const Iteration&)> on_iteration = {};
  /// Signals that are proved to be true in every step of every run. A proof may lean on them.
  std::span<const Lit> lemmas = {};
  /// More such signals, which only induction needs: see Reduction::equalities().
  std::span<const Lit> equalities = {};

  /// Steps 0 to `depth` are free of failures.
  void report(int depth, std::optional<Sel> sel = {}, std::size_t clauses = 0) const {
    safe_depth.raise(depth);
    if (on_iteration) on_iteration({{}, depth, sel, clauses});
  }
};

struct Convergence {
  /// Its invariants are inductive by themselves, given the job's lemmas. Only Bad needs its depth.
  Proof proof;
  int depth = 0;
};

/// Nothing, if the engine gave up or reached the maximal depth.
using Finding = std::variant<std::monostate, Convergence, Counterexample>;

class Encoding;

Finding pdr(const Job& job, const Encoding& encoding);
/// With lemmas about the latches.
Finding plain_pdr(const Job& job);
/// The lemmas of levels 1, 2, ..., as cubes over the system's signals.
using Frames = std::vector<std::vector<Cube>>;
/// PDR from frames that are true of the job. They are brought up to date.
Finding resumed_pdr(const Job& job, const Encoding& encoding, Frames& frames);
Finding avy(const Job& job, const Encoding& encoding);
/// kAvy with k fixed to 1.
Finding vanilla(const Job& job, const Encoding& encoding);
Finding kavy(const Job& job, const Encoding& encoding, SelSearch search);

enum class SimplePaths : std::uint8_t { off, lazily };
Finding k_induction(const Job& job, SimplePaths simple_paths);
/// k-induction in growing steps, which leaves the base case to others until a step case holds.
Finding induction_beside_bmc(const Job& job);
/// The proof of whatever is k-inductive, given the pool's invariants.
Convergence convergence_by_induction(const TransitionSystem& system, const InvariantPool& pool,
                                     int k);

enum class BugShape : std::uint8_t {
  /// A few steps into a large circuit: step by step, on our own solver.
  shallow,
  /// In growing steps, on CaDiCaL.
  deep
};
Finding bmc(const Job& job, BugShape shape);

/// Runs for a moment. If it then still meets new states, it calls `on_promise` and goes on.
Finding random_simulation(const Job& job, const std::function<void()>& on_promise);

}  // namespace kavy
