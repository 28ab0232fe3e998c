#include "engines/bdd/lap_count.hpp"

#include <utility>

#include "circuit/cone.hpp"
#include "circuit/liveness.hpp"
#include "engines/bdd/constraint_parts.hpp"
#include "engines/bdd/exploration.hpp"
#include "engines/bdd/invariant.hpp"
#include "engines/bdd/optional_constraints.hpp"

namespace kavy {
namespace {

/// The states that runs reach after 0, 1, 2, ... laps are ever fewer. If there are none after k + 1
/// laps, it returns k, and `invariant` is about k_liveness() for that k.
std::optional<int> count_laps(const TransitionSystem& course, const std::vector<bool>& cone,
                              StateSet& invariant, Pace& pace) {
  constexpr int kMostLaps = 1 << 12;
  SymbolicSystem symbolic(course, cone, course.properties[0].target, kMostNodes, pace.effort());
  Bdd start = symbolic.initial_states();
  for (int laps = 0; laps <= kMostLaps && invariant.size() < kMostNodes; ++laps) {
    Exploration exploration(symbolic, start);
    while (exploration.advance()) pace.note_image();
    const Lit states = symbolic.copy(exploration.reached(), invariant);
    // The counter's own latches say that 1, 2, ... laps are done.
    invariant.set_root(
        laps == 0 ? states
                  : invariant.add_node(course.latches.size() + laps - 1, invariant.root(), states));
    if (exploration.after_mark().is_false()) return laps;
    if (exploration.after_mark() == start) break;
    start = exploration.after_mark();
  }
  return std::nullopt;
}

}  // namespace

std::optional<LapBound> lap_bound_by_bdds(const TransitionSystem& system, std::size_t property,
                                          Effort& effort, ProspectListener listener) {
  TransitionSystem relaxed = with_small_constraints(system, effort);
  drop_optional_constraints(relaxed, property, effort);
  const TransitionSystem course = k_liveness(relaxed, property, 0);
  const std::vector<bool> cone = cone_of_influence(course, {&course.properties[0].target, 1});
  if (!SymbolicSystem::suits(course, cone)) return std::nullopt;
  try {
    Pace pace(effort, std::move(listener));
    StateSet invariant;
    const std::optional<int> k = count_laps(course, cone, invariant, pace);
    if (!k) return std::nullopt;
    pace.note_answer();
    const TransitionSystem counter = k_liveness(system, property, *k);
    return LapBound{*k, checkable_proof(counter, counter.properties[0].target, invariant, effort)};
  } catch (const BddOverflow&) {
    return std::nullopt;
  }
}

}  // namespace kavy
