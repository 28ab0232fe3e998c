#include "search/variants.hpp"

#include <utility>

#include "engines/bounded/cases.hpp"
#include "engines/trace/encoding.hpp"
#include "evidence/history_proof.hpp"
#include "search/scheduler.hpp"
#include "support/random.hpp"

namespace kavy {
namespace {

/// Runs the engine while `keep_going` agrees, which learns what it has spent. Nothing if it was
/// stopped that way.
std::optional<Finding> watched(const Job& job, const std::function<Finding(const Job&)>& engine,
                               const std::function<bool(Ticks)>& keep_going) {
  Effort effort(job.effort, [&] { return keep_going(effort.spent()); });
  try {
    return engine({job.system, job.bad, effort, job.invariants, job.safe_depth, job.techniques,
                   job.max_depth, job.seed, job.on_iteration, job.lemmas, job.equalities});
  } catch (const Interrupted&) {
    job.effort.spend(0);  // Throws if the whole job was stopped.
    return std::nullopt;
  }
}

}  // namespace

Finding plain_kavy(const Job& job, SelSearch search) { return kavy(job, Encoding(job), search); }

Finding pdr_on_internal_signals(const Job& job) {
  return pdr(job, Encoding(job, Vocabulary::internal_signals));
}

Finding restarting_pdr(const Job& job, Ticks first_try) {
  const Encoding encoding(job);
  Ticks budget = first_try;
  for (std::uint64_t round = 1;; ++round, budget += budget / 2) {
    std::optional<Finding> finding = watched(
        reseeded(job, round), [&](const Job& own) { return pdr(own, encoding); },
        [&](Ticks spent) { return spent < budget; });
    if (finding) return std::move(*finding);
  }
}

Finding eager_bmc(const Job& job) {
  constexpr int kUsualDepthOfBugs = 32;
  constexpr Ticks kPatience = 700 * kTicksPerMillisecond;
  constexpr double kEager = 2;
  constexpr double kStalled = 0.6;
  const auto run = [](const Job& own) { return bmc(own, BugShape::shallow); };
  if (!job.techniques.has(Technique::eager_bmc)) return run(job);
  int depth = -1;
  Ticks depth_reached_at = 0;
  const auto move_share = [&](Ticks spent) {
    if (const int now = job.safe_depth.get(); std::exchange(depth, now) != now)
      depth_reached_at = spent;
    const bool is_stalled = spent > 4 * depth_reached_at + kPatience;
    Scheduler::weigh_own_share(is_stalled ? kStalled : depth < kUsualDepthOfBugs ? kEager : 1);
    return true;
  };
  return watched(job, run, move_share).value();
}

Finding placed(const Job& job, const std::function<Finding(const Job&)>& engine,
               Standings& standings, Ticks opening) {
  Standings::Place place(standings);
  Job observed = job;
  observed.on_iteration = [&](const Iteration& iteration) {
    place.note_depth(iteration.depth);
    if (job.on_iteration) job.on_iteration(iteration);
  };
  const auto move_share = [&](Ticks spent) {
    if (spent >= opening) Scheduler::weigh_own_share(place.weight());
    return true;
  };
  return watched(observed, engine, move_share).value();
}

Finding simulation(const Job& job) {
  constexpr double kPromising = 3;
  return random_simulation(job, [] { Scheduler::weigh_own_share(kPromising); });
}

Finding endless_simulation(const Job& job) {
  Finding finding;
  for (std::uint64_t round = 1;
       std::holds_alternative<std::monostate>(finding) &&
       job.techniques.has(Technique::simulation) && job.safe_depth.get() < job.max_depth;
       ++round)
    finding = random_simulation(reseeded(job, round), [] {});
  return finding;
}

Finding induction_with_history(const Job& job) {
  constexpr std::size_t kOnlyProperty = 0;
  Finding finding = k_induction(job, SimplePaths::lazily);
  if (auto* convergence = std::get_if<Convergence>(&finding)) {
    convergence->proof =
        history_proof(job.system, {&kOnlyProperty, 1}, convergence->proof, job.effort);
  }
  return finding;
}

Finding opening_induction(const Job& job) {
  constexpr std::size_t kFewestCases = 3;
  constexpr Ticks kBudget = 1500 * kTicksPerMillisecond;
  if (job.system.properties.size() > 1 ||
      split_into_cases(job.system.aig, {job.bad}).size() < kFewestCases)
    return {};
  return watched(job, induction_beside_bmc, [](Ticks spent) { return spent < kBudget; })
      .value_or(Finding());
}

Job without_ctg(Job job) {
  job.techniques.set(Technique::ctg, false);
  return job;
}

Job reseeded(Job job, std::uint64_t variant) {
  job.seed = Random(job.seed).word() + variant;
  return job;
}

}  // namespace kavy
