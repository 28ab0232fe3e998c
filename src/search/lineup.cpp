#include "search/lineup.hpp"

#include <algorithm>
#include <utility>

#include "engines/bdd/reachability.hpp"
#include "engines/local/localised_pdr.hpp"
#include "engines/trace/encoding.hpp"
#include "search/scheduler.hpp"
#include "search/variants.hpp"

namespace kavy {
namespace {

Contestant kavy_contestant(SelSearch search) {
  return {"kavy", 4, 2, true, [search](const Job& job) { return plain_kavy(job, search); }};
}

Contestant deep_bmc_contestant(double share) {
  return {"bmc", share, 5, false, [](const Job& job) { return bmc(job, BugShape::deep); }};
}

std::vector<Contestant> bug_hunters(const char* name_of_simulation) {
  return {{"bmc", 3, 4, true, eager_bmc},
          deep_bmc_contestant(2),
          {name_of_simulation, 1, 0, true, simulation}};
}

Contestant bdd_contestant(Direction direction, double share) {
  return {"bdd", share, 2, false, [=](const Job& job) {
            if (!job.techniques.has(Technique::bdd)) return Finding();
            return bdd_reachability(job, direction, moving_share(share));
          }};
}

Contestant with_a_place(Contestant contestant) {
  contestant.is_placed = true;
  return contestant;
}

std::vector<Contestant> portfolio(SelSearch sel) {
  std::vector<Contestant> all = bug_hunters("simulation");
  all.insert(all.begin(), with_a_place(kavy_contestant(sel)));
  all.push_back({"kind", 2, 3, false, induction_beside_bmc});
  all.push_back({"kind", 12, 3, true, opening_induction});
  all.push_back(with_a_place({"pdr-local", 2, 3, false, localised_pdr}));
  all.push_back(with_a_place({"pdr-gates", 1, 1, false, pdr_on_internal_signals}));
  all.push_back(with_a_place(
      {"pdr-plain", 1.5, 1, false, [](const Job& job) { return plain_pdr(without_ctg(job)); }}));
  all.push_back(bdd_contestant(Direction::forward, 1));
  all.push_back(bdd_contestant(Direction::backward, 0.4));
  return all;
}

/// The first few differ in method, and the rest in their seeds.
Contestant reserve(unsigned place) {
  constexpr Ticks kFirstTry = 1000 * kTicksPerMillisecond;
  const auto named = [](const char* name, std::function<Finding(const Job&)> run) {
    return Contestant{name, 1, 6, false, std::move(run)};
  };
  switch (place) {
    case 0:
      return named("pdr", [](const Job& job) { return restarting_pdr(job, kFirstTry); });
    case 1:
      return named("simulation", endless_simulation);
    case 2:
      return named("kavy", [](const Job& job) { return plain_kavy(job, SelSearch::top_down); });
    case 3:
      return named("pdr-local", [](const Job& job) { return localised_pdr(without_ctg(job)); });
    case 4:
      return named("kind", [](const Job& job) { return k_induction(job, SimplePaths::lazily); });
    default:
      break;
  }
  const auto seeded = [place](const Job& job) { return reseeded(job, std::uint64_t{place} << 32); };
  switch (place % 4) {
    case 0:
      return named("pdr-gates",
                   [=](const Job& job) { return pdr_on_internal_signals(seeded(job)); });
    case 1:
      return named("pdr-plain",
                   [=](const Job& job) { return plain_pdr(without_ctg(seeded(job))); });
    case 2:
      return named("pdr-local", [=](const Job& job) { return localised_pdr(seeded(job)); });
    default:
      return named("pdr", [=](const Job& job) { return plain_pdr(seeded(job)); });
  }
}

}  // namespace

ProspectListener moving_share(double share) {
  return [share](Prospect prospect) {
    switch (prospect) {
      case Prospect::open:
        return Scheduler::weigh_own_share(1);
      case Prospect::good:
        return Scheduler::weigh_own_share(4);
      case Prospect::poor:
        return Scheduler::weigh_own_share(0.2);
      case Prospect::certain:
        return Scheduler::weigh_own_share(std::max(15 / share, 10.0));
    }
  };
}

std::vector<Contestant> lineup(Engine engine, SelSearch sel) {
  const auto alone = [](const char* name, Finding (*run)(const Job&)) {
    return std::vector<Contestant>{{name, 4, 0, true, run}};
  };
  switch (engine) {
    case Engine::kavy:
      return {kavy_contestant(sel)};
    case Engine::vanilla:
      return alone("vanilla", [](const Job& job) { return vanilla(job, Encoding(job)); });
    case Engine::avy:
      return alone("avy", [](const Job& job) { return avy(job, Encoding(job)); });
    case Engine::pdr:
      return alone("pdr", plain_pdr);
    case Engine::kind:
      return alone("kind", [](const Job& job) { return k_induction(job, SimplePaths::lazily); });
    case Engine::bmc:
      return bug_hunters("bmc");
    case Engine::automatic:
      break;
  }
  return portfolio(sel);
}

std::vector<Contestant> lineup(Engine engine, SelSearch sel, const Techniques& techniques,
                               unsigned threads) {
  std::vector<Contestant> all = lineup(engine, sel);
  if (engine != Engine::automatic || !techniques.has(Technique::reserves)) return all;
  // The others end after a moment, or do not start on a large cone.
  constexpr unsigned kLastingEngines = 7;
  constexpr unsigned kMostThreads = 32;
  for (unsigned place = 0; kLastingEngines + place < std::min(threads, kMostThreads); ++place)
    all.push_back(reserve(place));
  return all;
}

std::vector<Contestant> informed_lineup() {
  return {{"words", 2, 3, false, induction_beside_bmc}, {"words", 2, 3, false, plain_pdr}};
}

std::vector<Contestant> liveness_lineup(const Options& options) {
  if (options.engine == Engine::kind) return {{"kind", 4, 0, true, induction_with_history}};
  if (options.engine != Engine::automatic) return lineup(options.engine, options.sel);
  return {deep_bmc_contestant(3), kavy_contestant(options.sel)};
}

}  // namespace kavy
