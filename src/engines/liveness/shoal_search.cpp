#include "engines/liveness/shoal_search.hpp"

#include <algorithm>
#include <array>

#include "circuit/liveness.hpp"
#include "circuit/simulator.hpp"
#include "engines/trace/encoding.hpp"
#include "simplify/reduction.hpp"

namespace kavy {

ShoalSearch::ShoalSearch(const TransitionSystem& system, std::size_t property,
                         const Techniques& techniques, Effort& effort)
    : system_(system),
      property_(property),
      techniques_(techniques),
      effort_(effort),
      course_(k_liveness(system, property, 0)),
      one_step_(course_.aig, BackendKind::light, effort),
      shoals_(course_) {
  // Frames are kept by level, and a permanent lemma has none.
  techniques_.set(Technique::infinity_frame, false);
  for (const Lit constraint : course_.constraints) one_step_.require(constraint);
  for (const Latch& latch : course_.latches) one_step_.encode(latch.next);
}

std::variant<Counterexample, LapBound> ShoalSearch::run() {
  while (true) {
    if (!laps_.empty() && runs_aground(laps_.back().end)) {
      laps_.pop_back();
      continue;
    }
    const Ticks start = effort_.spent();
    const Finding finding = find_next_lap();
    last_search_cost_ = effort_.spent() - start;
    if (const auto* run = std::get_if<Counterexample>(&finding)) {
      const State end = end_of(*run);
      const std::size_t earlier = std::ranges::find(laps_, end, &Lap::end) - laps_.begin();
      laps_.push_back({*run, end});
      if (earlier + 1 < laps_.size()) return lasso(earlier + 1);
    } else {
      add_shoal(std::get<Convergence>(finding).proof);
      if (laps_.empty()) return lap_bound();
      laps_.pop_back();
    }
  }
}

Finding ShoalSearch::find_next_lap() {
  TransitionSystem from_here = course_;
  for (std::size_t i = 0; !laps_.empty() && i < from_here.latches.size(); ++i)
    from_here.latches[i].reset = kFalse ^ laps_.back().end[i];
  const Reduction reduction(from_here, std::array{std::size_t{0}}, effort_);
  const TransitionSystem& system = reduction.system();
  InvariantPool invariants;
  SafeDepth safe_depth;
  const Job job{system, system.properties[0].target, effort_, invariants, safe_depth, techniques_};
  const Encoding encoding(system, job.bad, Vocabulary::latches, techniques_, effort_);
  const Finding finding =
      resumed_pdr(job, encoding, laps_.empty() ? first_frames_ : laps_.back().frames);
  if (const auto* run = std::get_if<Counterexample>(&finding)) return reduction.lift(*run, effort_);
  return Convergence{reduction.lift(std::get<Convergence>(finding).proof)};
}

ShoalSearch::State ShoalSearch::end_of(const Counterexample& run) {
  Simulator simulator(course_, 1, effort_);
  State state = run.initial_state;
  for (const std::vector<bool>& inputs : run.inputs) {
    simulator.load(state, inputs);
    simulator.evaluate();
    state = simulator.next_state();
  }
  return state;
}

void ShoalSearch::add_shoal(const Proof& invariant) {
  Proof shoal = invariant;
  shoal.invariants = {shoal.aig.make_and(invariant.invariants)};
  shoals_.absorb(shoal);
  // The shoal around the initial states ends the search, and may read inputs and history.
  if (laps_.empty()) return;
  AigCopier to_next(shoal.aig, course_.aig);
  for (std::size_t i = 0; i < course_.latches.size(); ++i)
    to_next.bind(shoal.latches[i], course_.latches[i].next);
  one_step_.require(course_.constraints.emplace_back(~to_next.copy(shoal.invariants[0])));
}

/// Whether all runs from the state soon end. Cores describe such dead ends far more widely than
/// PDR would, for which any lemma is inductive there.
bool ShoalSearch::runs_aground(const State& start) {
  constexpr std::size_t kHorizon = 200;
  constexpr Ticks kLeastBudget = 10 * kTicksPerMillisecond;
  const Ticks deadline = effort_.spent() + kLeastBudget + 4 * last_search_cost_;
  std::vector<State> path = {start};
  while (!path.empty()) {
    Cube state;
    for (std::size_t i = 0; i < start.size(); ++i)
      state.push_back(course_.latches[i].current ^ !path.back()[i]);
    const Answer answer = one_step_.solve(state, deadline);
    if (answer == Answer::unsat) {
      add_dead_end(std::move(state));
      path.pop_back();
      continue;
    }
    if (answer == Answer::unknown || path.size() == kHorizon || effort_.spent() >= deadline)
      return false;
    State next;
    for (const Latch& latch : course_.latches) next.push_back(one_step_.is_true(latch.next));
    if (std::ranges::find(path, next) != path.end()) return false;
    path.push_back(std::move(next));
  }
  return true;
}

/// The solver has just found that the state has no successor.
void ShoalSearch::add_dead_end(Cube state) {
  const auto keep_core = [&] {
    std::erase_if(state, [&](Lit lit) { return !one_step_.in_core(lit); });
  };
  keep_core();
  for (const Lit tried : Cube(state.rbegin(), state.rend())) {
    Cube smaller = state;
    if (std::erase(smaller, tried) == 0 || one_step_.solve(smaller) != Answer::unsat) continue;
    state = std::move(smaller);
    keep_core();
  }
  Proof dead_end(course_);
  AigCopier copier = dead_end.copier_from(course_);
  for (const Lit lit : state) dead_end.invariants.push_back(copier.copy(lit));
  add_shoal(dead_end);
}

Counterexample ShoalSearch::lasso(std::size_t first_lap_of_loop) const {
  Counterexample whole;
  whole.initial_state = laps_[0].run.initial_state;
  whole.initial_state.resize(system_.latches.size());
  for (std::size_t i = 0; i < laps_.size(); ++i) {
    if (i == first_lap_of_loop) whole.loop_start = whole.inputs.size();
    std::ranges::copy(laps_[i].run.inputs, std::back_inserter(whole.inputs));
  }
  return whole;
}

/// A run starts in the last shoal, and each lap takes it at least one shoal further down.
LapBound ShoalSearch::lap_bound() const {
  const std::size_t k = shoals_.invariants.size() - 1;
  Proof proof(k_liveness(system_, property_, static_cast<int>(k)));
  proof.absorb(shoals_);
  Lit this_far_down = kFalse;
  for (std::size_t i = 0; i <= k; ++i) {
    // The last k latches say that 1, 2, ..., k laps are done.
    const Lit has_lapped = i < k ? proof.latches[proof.latches.size() - 1 - i] : kTrue;
    this_far_down = proof.aig.make_or(this_far_down, proof.invariants[i]);
    proof.invariants[i] = proof.aig.make_implies(has_lapped, this_far_down);
  }
  return {static_cast<int>(k), std::move(proof)};
}

}  // namespace kavy
