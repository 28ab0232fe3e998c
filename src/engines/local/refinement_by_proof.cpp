#include "engines/local/refinement_by_proof.hpp"

namespace kavy {

RefinementByProof::RefinementByProof(const Job& job)
    : job_(job),
      unroller_(switched_, Unroller::Start::reset, job.effort),
      solver_(unroller_.aig(), BackendKind::light, job.effort) {}

Answer RefinementByProof::refine(int depth, Visibility& visible, Ticks patience) {
  std::vector<Lit> assumptions = {unroller_.at(switched_.properties[0].target, depth)};
  // Cores favour early assumptions, so what is visible already goes first.
  for (const bool is_visible : {true, false}) {
    for (std::size_t i = 0; i < switches_.size(); ++i) {
      if (visible[i] == is_visible) assumptions.push_back(unroller_.at(switches_[i], 0));
    }
  }
  solver_.encode(assumptions[0]);
  const Answer answer =
      solver_.solve(assumptions, patience == kNever ? kNever : job_.effort.spent() + patience);
  if (answer != Answer::unsat) return answer;
  for (std::size_t i = 0; i < switches_.size(); ++i) {
    if (solver_.in_core(unroller_.at(switches_[i], 0))) visible[i] = true;
  }
  return answer;
}

/// Each latch and constraint gets a frozen switch. While that is off, an input takes its place.
TransitionSystem RefinementByProof::with_switches() {
  const TransitionSystem& system = job_.system;
  TransitionSystem result;
  AigCopier copier(system.aig, result.aig);
  for (const Lit input : system.inputs) copier.bind(input, result.add_input());
  for (const Latch& latch : system.latches) {
    if (latch.has_free_reset()) {
      result.add_free_latch();
    } else {
      result.add_latch(latch.reset);
    }
  }
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    const Lit is_on = switches_.emplace_back(result.add_free_latch());
    const Lit stand_in = result.add_input();
    copier.bind(system.latches[i].current,
                result.aig.make_ite(is_on, result.latches[i].current, stand_in));
  }
  for (std::size_t i = 0; i < system.latches.size(); ++i)
    result.latches[i].next = copier.copy(system.latches[i].next);
  Lit alive = result.add_latch(kTrue);
  const std::size_t alive_index = result.latches.size() - 1;
  for (const Lit constraint : system.constraints) {
    const Lit is_on = switches_.emplace_back(result.add_free_latch());
    alive = result.aig.make_and(alive, result.aig.make_implies(is_on, copier.copy(constraint)));
  }
  result.latches[alive_index].next = alive;
  result.properties.push_back(
      {{}, PropertyKind::safety, result.aig.make_and(alive, copier.copy(job_.bad))});
  return result;
}

}  // namespace kavy
