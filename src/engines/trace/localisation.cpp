// PDR on a growing part of the circuit: the other latches are inputs, the other constraints gone.
#include "engines/bounded/bounded_search.hpp"
#include "engines/engine.hpp"

namespace kavy {
namespace {

/// Which latches and constraints count, the latches first.
using Visibility = std::vector<bool>;

/// Finds the parts that a refutation of all runs of some length needs (proof-based abstraction).
class Refiner {
 public:
  explicit Refiner(const Job& job)
      : job_(job),
        unroller_(switched_, Unroller::Start::reset, job.effort),
        solver_(unroller_.aig(), BackendKind::light, job.effort) {}

  /// False if Bad is really reached in this step.
  bool refine(int depth, Visibility& visible) {
    std::vector<Lit> assumptions = {unroller_.at(switched_.properties[0].target, depth)};
    // Cores favour early assumptions, so what is visible already goes first.
    for (const bool is_visible : {true, false}) {
      for (std::size_t i = 0; i < switches_.size(); ++i) {
        if (visible[i] == is_visible) assumptions.push_back(unroller_.at(switches_[i], 0));
      }
    }
    if (solver_.solve(assumptions) == Answer::sat) return false;
    for (std::size_t i = 0; i < switches_.size(); ++i) {
      if (solver_.in_core(unroller_.at(switches_[i], 0))) visible[i] = true;
    }
    return true;
  }

 private:
  /// Each latch and constraint gets a frozen switch. While that is off, an input takes its place.
  TransitionSystem with_switches() {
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

  const Job& job_;
  std::vector<Lit> switches_;
  TransitionSystem switched_ = with_switches();
  Unroller unroller_;
  CircuitSolver solver_;
};

/// Has the same Aig, so its invariants are invariants of the whole system as they stand.
TransitionSystem visible_part(const TransitionSystem& system, const Visibility& visible) {
  TransitionSystem part{system.aig, system.inputs, {}, {}, {}, {}};
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    if (visible[i]) {
      part.latches.push_back(system.latches[i]);
    } else {
      part.inputs.push_back(system.latches[i].current);
    }
  }
  for (std::size_t i = 0; i < system.constraints.size(); ++i) {
    if (visible[system.latches.size() + i]) part.constraints.push_back(system.constraints[i]);
  }
  return part;
}

Proof on_whole_system(const Proof& proof, const TransitionSystem& part,
                      const TransitionSystem& system) {
  Proof whole(system);
  AigCopier leaves = whole.copier_from(system);
  std::vector<Lit> inputs;
  std::vector<Lit> latches;
  for (const Lit input : part.inputs) inputs.push_back(leaves.copy(input));
  for (const Latch& latch : part.latches) latches.push_back(leaves.copy(latch.current));
  whole.absorb(proof, inputs, latches);
  return whole;
}

}  // namespace

Finding localised_pdr(const Job& job) {
  Refiner refiner(job);
  Visibility visible(job.system.latches.size() + job.system.constraints.size());
  while (true) {
    const TransitionSystem part = visible_part(job.system, visible);
    job.effort.spend(part.aig.size());
    const Job on_part{part,           job.bad,       job.effort, job.invariants,   job.safe_depth,
                      job.techniques, job.max_depth, job.seed,   job.on_iteration, job.lemmas};
    Finding finding = plain_pdr(on_part);
    if (auto* convergence = std::get_if<Convergence>(&finding)) {
      return Convergence{on_whole_system(convergence->proof, part, job.system), convergence->depth};
    }
    const auto* run = std::get_if<Counterexample>(&finding);
    if (run == nullptr) return {};
    if (refiner.refine(run->depth(), visible)) continue;
    BoundedSearch search(job.system, job.effort);
    search.reach({&job.bad, 1}, run->depth(), run->depth());
    return search.counterexample();
  }
}

}  // namespace kavy
