#include "search/lineup.hpp"

#include "engines/trace/encoding.hpp"

namespace kavy {
namespace {

Encoding encode(const Job& job, Vocabulary vocabulary = Vocabulary::latches) {
  return {job.system, job.bad, vocabulary, job.techniques, job.effort};
}

Contestant kavy_contestant(SelSearch search) {
  return {"kavy", 4, 2, true, [search](const Job& job) { return kavy(job, encode(job), search); }};
}

Contestant deep_bmc_contestant(double share) {
  return {"bmc", share, 5, false, [](const Job& job) { return bmc(job, BugShape::deep); }};
}

std::vector<Contestant> bug_hunters(const char* name_of_simulation) {
  return {{"bmc", 3, 4, true, [](const Job& job) { return bmc(job, BugShape::shallow); }},
          deep_bmc_contestant(2),
          {name_of_simulation, 1, 0, true, random_simulation}};
}

Finding pdr_on_internal_signals(const Job& job) {
  return pdr(job, encode(job, Vocabulary::internal_signals));
}

/// On protocols with long traces, blocking CTGs costs more than it gains.
Finding pdr_without_ctg(const Job& job) {
  Job plain = job;
  plain.techniques.set(Technique::ctg, false);
  return pdr(plain, encode(job));
}

std::vector<Contestant> portfolio(const Options& options) {
  std::vector<Contestant> all = bug_hunters("simulation");
  all.insert(all.begin(), kavy_contestant(options.sel));
  all.push_back(
      {"kind", 2, 3, false, [](const Job& job) { return k_induction(job, SimplePaths::off); }});
  all.push_back({"pdr-local", 2, 3, false, localised_pdr});
  all.push_back({"pdr-gates", 1, 1, false, pdr_on_internal_signals});
  all.push_back({"pdr-plain", 1.5, 1, false, pdr_without_ctg});
  return all;
}

}  // namespace

std::vector<Contestant> lineup(const Options& options) {
  const auto alone = [](const char* name, Finding (*run)(const Job&)) {
    return std::vector<Contestant>{{name, 4, 0, true, run}};
  };
  switch (options.engine) {
    case Engine::kavy:
      return {kavy_contestant(options.sel)};
    case Engine::vanilla:
      return alone("vanilla", [](const Job& job) { return vanilla(job, encode(job)); });
    case Engine::avy:
      return alone("avy", [](const Job& job) { return avy(job, encode(job)); });
    case Engine::pdr:
      return alone("pdr", [](const Job& job) { return pdr(job, encode(job)); });
    case Engine::kind:
      return alone("kind", [](const Job& job) { return k_induction(job, SimplePaths::lazily); });
    case Engine::bmc:
      return bug_hunters("bmc");
    case Engine::automatic:
      break;
  }
  return portfolio(options);
}

std::vector<Contestant> liveness_lineup(const Options& options) {
  if (options.engine != Engine::automatic) return lineup(options);
  return {deep_bmc_contestant(3), kavy_contestant(options.sel)};
}

}  // namespace kavy
