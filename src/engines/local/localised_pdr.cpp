#include "engines/local/localised_pdr.hpp"

#include <limits>
#include <optional>
#include <utility>

#include "engines/bounded/bounded_search.hpp"
#include "engines/local/refinement_by_proof.hpp"
#include "engines/local/refinement_by_run.hpp"
#include "engines/trace/encoding.hpp"

namespace kavy {
namespace {

Finding search_part(const Job& job, const Visibility& visible, Frames& frames) {
  const TransitionSystem part = visible_part(job.system, visible);
  job.effort.spend(part.aig.size());
  const Job on_part{part,           job.bad,       job.effort, job.invariants,   job.safe_depth,
                    job.techniques, job.max_depth, job.seed,   job.on_iteration, job.lemmas};
  Finding finding = resumed_pdr(on_part, Encoding(on_part), frames);
  if (auto* convergence = std::get_if<Convergence>(&finding))
    convergence->proof = on_whole_system(convergence->proof, part, job.system);
  return finding;
}

Ticks patience_with_bmc(const Job& job) {
  constexpr Ticks kLeast = 500 * kTicksPerMillisecond;
  return job.techniques.has(Technique::run_refinement) ? kLeast + job.effort.spent() / 4 : kNever;
}

Counterexample failure_in_step(const Job& job, int depth) {
  BoundedSearch search(job.system, job.effort);
  search.reach({&job.bad, 1}, depth, depth);
  return search.counterexample();
}

}  // namespace

Finding localised_pdr(const Job& job) {
  constexpr std::size_t kMostUnrolledNodes = 10'000'000;
  return localised_pdr_with_horizon(
      job, job.techniques.has(Technique::run_refinement)
               ? static_cast<int>(kMostUnrolledNodes / job.system.aig.size())
               : std::numeric_limits<int>::max());
}

Finding localised_pdr_with_horizon(const Job& job, int too_deep) {
  Visibility visible(job.system.latches.size() + job.system.constraints.size());
  std::optional<RefinementByProof> by_proof;
  Frames frames;
  while (true) {
    Finding finding = search_part(job, visible, frames);
    const auto* run = std::get_if<Counterexample>(&finding);
    if (run == nullptr) return finding;
    if (run->depth() < too_deep) {
      if (!by_proof) by_proof.emplace(job);
      const Answer answer = by_proof->refine(run->depth(), visible, patience_with_bmc(job));
      if (answer == Answer::sat) return failure_in_step(job, run->depth());
      if (answer == Answer::unsat) {
        // The frames stay true, but a proof reveals so much that new lemmas do better.
        frames.clear();
        continue;
      }
      too_deep = run->depth();
      by_proof.reset();
    }
    if (std::optional<Counterexample> real = refine_by_run(job, *run, visible))
      return std::move(*real);
  }
}

}  // namespace kavy
