#include "engines/bdd/reachability.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "circuit/cone.hpp"
#include "engines/bdd/exploration.hpp"
#include "engines/bdd/invariant.hpp"
#include "engines/bdd/traps.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {
namespace {

/// Values for the latches of the cone.
using State = std::vector<StateSet::Condition>;

/// An inductive set without bad states, or the states of a run that ends in a bad one.
struct Outcome {
  std::variant<StateSet, std::vector<State>> evidence;
  int images = 0;
};

TransitionSystem avoiding(const TransitionSystem& system, const std::vector<Trap>& traps) {
  TransitionSystem result{system.aig, system.inputs, system.latches, system.constraints, {}, {}};
  for (const Trap& trap : traps) result.constraints.push_back(~trap.is_entered);
  return result;
}

/// Sets on the way would fill the table, so a search that meets its goal is run a second time to
/// keep them.
class Reachability {
 public:
  Reachability(const Job& job, const std::vector<bool>& cone, Pace& pace)
      : pace_(pace),
        traps_(find_traps(job.system, cone, job.bad, pace.effort())),
        symbolic_(avoiding(job.system, traps_), cone, kFalse, kMostNodes, pace.effort()),
        initial_(symbolic_.initial_states()),
        bad_(symbolic_.states_with(job.system, job.bad)) {}

  Outcome forward() {
    Exploration exploration(symbolic_, initial_);
    for (int images = 0;; ++images) {
      pace_.note_image();
      if (!(exploration.reached() & bad_).is_false()) return {run_from_initial(images), images};
      if (exploration.advance()) continue;
      Bdd invariant = exploration.reached();
      for (const Trap& trap : traps_) invariant = invariant | symbolic_.states_with(trap.states);
      return {as_set(invariant), images};
    }
  }

  Outcome backward() {
    Bdd doomed = bad_;
    Bdd frontier = bad_;
    for (int images = 0;; ++images) {
      pace_.note_image();
      if (frontier.is_false()) return {as_set(~doomed), images};
      if (!(frontier & initial_).is_false()) return {run_to_bad(images), images};
      frontier = symbolic_.predecessors(frontier) & ~doomed;
      doomed = doomed | frontier;
    }
  }

 private:
  StateSet as_set(const Bdd& states) {
    pace_.note_answer();
    StateSet set;
    set.set_root(symbolic_.copy(states, set));
    return set;
  }

  /// From a state in `start`, each step goes to the earliest of the growing sets that it can.
  template <class Neighbours>
  std::vector<State> descend(const std::vector<Bdd>& sets, Bdd start, Neighbours neighbours) {
    std::vector<State> states;
    for (auto end = sets.end(); end != sets.begin();) {
      end = std::partition_point(sets.begin(), end - 1,
                                 [&](const Bdd& set) { return (set & start).is_false(); });
      states.push_back(symbolic_.some_state(*end & start));
      start = neighbours(symbolic_.states_with(states.back()));
    }
    return states;
  }

  std::vector<State> run_from_initial(int images) {
    pace_.note_answer();
    std::vector<Bdd> sets = {initial_};
    for (Exploration again(symbolic_, initial_); std::ssize(sets) <= images && again.advance();)
      sets.push_back(again.reached());
    std::vector<State> states =
        descend(sets, bad_, [&](const Bdd& state) { return symbolic_.predecessors(state); });
    std::ranges::reverse(states);
    return states;
  }

  std::vector<State> run_to_bad(int images) {
    pace_.note_answer();
    std::vector<Bdd> sets = {bad_};
    for (Bdd frontier = bad_; std::ssize(sets) <= images;) {
      frontier = symbolic_.predecessors(frontier) & ~sets.back();
      sets.push_back(sets.back() | frontier);
    }
    return descend(sets, initial_,
                   [&](const Bdd& state) { return symbolic_.successors(state).all; });
  }

  Pace& pace_;
  std::vector<Trap> traps_;
  SymbolicSystem symbolic_;
  Bdd initial_;
  Bdd bad_;
};

/// A solver finds the inputs of each step.
Counterexample run_through(const Job& job, const std::vector<State>& states) {
  const TransitionSystem& system = job.system;
  CircuitSolver solver(system.aig, BackendKind::light, job.effort);
  for (const Lit constraint : system.constraints) solver.require(constraint);
  Counterexample run;
  for (const Latch& latch : system.latches) run.initial_state.push_back(latch.reset == kTrue);
  for (const auto [latch, value] : states[0]) run.initial_state[latch] = value;
  for (std::size_t step = 0; step < states.size(); ++step) {
    std::vector<Lit> facts;
    for (const auto [latch, value] : states[step])
      facts.push_back(system.latches[latch].current ^ !value);
    if (step + 1 == states.size()) {
      facts.push_back(job.bad);
    } else {
      for (const auto [latch, value] : states[step + 1])
        facts.push_back(system.latches[latch].next ^ !value);
    }
    job.effort.spend(facts.size() + system.inputs.size());
    if (solver.solve(facts) != Answer::sat) throw std::logic_error("a run from BDDs has a gap");
    std::vector<bool>& inputs = run.inputs.emplace_back();
    for (const Lit input : system.inputs) inputs.push_back(solver.is_true(input));
  }
  return run;
}

std::optional<Outcome> explore(const Job& job, Direction direction, Pace& pace) {
  const std::vector<bool> cone = cone_of_influence(job.system, {&job.bad, 1});
  if (!SymbolicSystem::suits(job.system, cone)) return std::nullopt;
  try {
    Reachability reachability(job, cone, pace);
    return direction == Direction::forward ? reachability.forward() : reachability.backward();
  } catch (const BddOverflow&) {
    return std::nullopt;
  }
}

}  // namespace

Finding bdd_reachability(const Job& job, Direction direction, ProspectListener listener) {
  // No run is longer than that, as each of its steps takes a set of its own.
  if (std::cmp_less(job.max_depth, 2 * kMostNodes)) return {};
  Pace pace(job.effort, std::move(listener));
  const std::optional<Outcome> outcome = explore(job, direction, pace);
  if (!outcome) return {};
  if (const auto* set = std::get_if<StateSet>(&outcome->evidence))
    return Convergence{checkable_proof(job.system, job.bad, *set, job.effort), outcome->images};
  return run_through(job, std::get<std::vector<State>>(outcome->evidence));
}

}  // namespace kavy
