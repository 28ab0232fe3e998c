#include "cache/houdini.hpp"

#include <utility>

#include "circuit/unroller.hpp"
#include "evidence/replay.hpp"
#include "evidence/step.hpp"
#include "evidence/watched_system.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy::cache {
namespace {

constexpr Ticks kQuickBudget = 20 * kTicksPerMillisecond;

struct Candidate {
  Lit in_proof;
  Lit in_circuit;
  /// In the solver's Aig.
  Lit goal = kNoLit;
};

/// Drops candidates whose goals can be false, and tells whether there were any.
bool drop_refuted(std::vector<Candidate>& candidates, Aig& aig, CircuitSolver& solver,
                  Sifting sifting, Effort& effort) {
  const std::size_t count = candidates.size();
  const auto drop_false = [&] {
    std::erase_if(candidates, [&](const Candidate& each) { return !solver.is_true(each.goal); });
  };
  for (const Candidate& each : candidates) solver.encode(each.goal);
  Answer answer = Answer::sat;
  while (answer == Answer::sat) {
    const Lit any_fails = aig.make_leaf();
    std::vector<Lit> clause = {~any_fails};
    for (const Candidate& each : candidates) clause.push_back(~each.goal);
    solver.add_clause(clause);
    // Once some are gone this round's premises are too strong, and it is not worth much more.
    const Ticks budget = candidates.size() < count ? kQuickBudget / 8 : kQuickBudget;
    answer = solver.solve({&any_fails, 1}, effort.spent() + budget);
    if (answer == Answer::sat) drop_false();
    solver.require(~any_fails);
  }
  if (candidates.size() < count) return true;
  if (answer == Answer::unsat || sifting == Sifting::quick) return false;
  // A goal that is proved holds in every later model, so only those from `i` on are dropped.
  for (std::size_t i = 0; i < candidates.size();) {
    const Lit fails = ~candidates[i].goal;
    if (solver.solve({&fails, 1}) == Answer::sat) {
      drop_false();
    } else {
      solver.require(candidates[i++].goal);
    }
  }
  return candidates.size() < count;
}

bool drop_false_initially(const TransitionSystem& circuit, std::vector<Candidate>& candidates,
                          Sifting sifting, Effort& effort) {
  Unroller start(circuit, Unroller::Start::reset, effort);
  for (Candidate& each : candidates) each.goal = start.at(each.in_circuit, 0);
  const Lit constraints = start.constraints_at(0);
  CircuitSolver solver(start.aig(), BackendKind::light, effort);
  solver.require(constraints);
  return drop_refuted(candidates, start.aig(), solver, sifting, effort);
}

/// Each round states its premises anew, so that equal signals share their gates.
bool drop_false_after_step(const TransitionSystem& circuit, const std::vector<Latch>& latches,
                           std::vector<Lit> premises, std::vector<Candidate>& candidates,
                           Sifting sifting, Effort& effort) {
  for (const Candidate& each : candidates) premises.push_back(each.in_circuit);
  Aig aig;
  CheckedStep before(circuit, aig, effort);
  auto clauses = before.clauses_of(InvariantFacts(circuit, std::move(premises)));
  clauses.push_back({before.constraints()});
  CheckedStep after = before.next(latches);
  clauses.push_back({after.constraints()});
  for (Candidate& each : candidates) each.goal = after[each.in_circuit];
  CircuitSolver solver(aig, BackendKind::light, effort);
  for (const auto& clause : clauses) solver.add_clause(clause);
  return drop_refuted(candidates, aig, solver, sifting, effort);
}

}  // namespace

std::vector<Lit> inductive_subset(const TransitionSystem& system, Proof proof,
                                  std::span<const Lit> known, std::span<const Lit> candidates,
                                  Sifting sifting, Effort& effort) {
  proof.invariants.assign(known.begin(), known.end());
  proof.invariants.insert(proof.invariants.end(), candidates.begin(), candidates.end());
  auto [circuit, signals] = watched_system(system, proof, effort);
  std::vector<Candidate> alive;
  for (std::size_t i = 0; i < candidates.size(); ++i)
    alive.push_back({candidates[i], signals[known.size() + i]});

  std::vector<Lit> roots = circuit.constraints;
  roots.insert(roots.end(), signals.begin(), signals.end());
  const std::vector<bool> relevant = sequential_cone(circuit, std::move(roots));
  std::vector<Latch> latches = circuit.latches;
  std::erase_if(latches, [&](const Latch& latch) { return !relevant[latch.current.var()]; });
  signals.resize(known.size());

  while (drop_false_initially(circuit, alive, sifting, effort)) {
  }
  while (drop_false_after_step(circuit, latches, signals, alive, sifting, effort)) {
  }
  std::vector<Lit> subset;
  for (const Candidate& each : alive) subset.push_back(each.in_proof);
  return subset;
}

}  // namespace kavy::cache
