#include "search/decide.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "circuit/liveness.hpp"
#include "engines/liveness/ranking_builder.hpp"
#include "evidence/checker.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"
#include "search/lineup.hpp"
#include "search/scheduler.hpp"
#include "search/variants.hpp"

namespace kavy::test {
namespace {

std::vector<Outcome> decide_all(const TransitionSystem& system, const Options& options,
                                const Observer& observer = {}) {
  std::vector<std::size_t> properties(system.properties.size());
  std::iota(properties.begin(), properties.end(), 0);
  return decide(system, properties, options, Limits(options), observer);
}

void expect_right(const TransitionSystem& system, const StateGraph& graph, const Outcome& outcome,
                  const Options& options) {
  const Property& property = system.properties[outcome.property];
  const std::optional<int> depth = graph.shortest_depth(property.target);
  const bool is_cover = property.kind == PropertyKind::cover;
  if (property.kind == PropertyKind::liveness) {
    EXPECT_EQ(outcome.verdict,
              graph.has_fair_lasso(property.justice) ? Verdict::unsafe : Verdict::safe);
  } else if (depth && *depth <= options.max_depth.value_or(*depth)) {
    EXPECT_EQ(outcome.verdict, is_cover ? Verdict::covered : Verdict::unsafe);
    EXPECT_EQ(outcome.depth, *depth);
  } else if (options.engine == Engine::bmc) {
    EXPECT_EQ(outcome.verdict, Verdict::unknown);
    EXPECT_EQ(outcome.depth, options.max_depth);
    EXPECT_EQ(outcome.reason, "max-depth");
  } else {
    ASSERT_EQ(outcome.verdict, is_cover ? Verdict::unreachable : Verdict::safe);
    Effort effort;
    EXPECT_EQ(check_proof(system, {&outcome.property, 1}, *outcome.proof, effort), std::nullopt);
  }
}

void expect_agreement(Options options, const SystemShape& shape, std::uint64_t systems) {
  for (std::uint64_t seed = 0; seed < systems && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const TransitionSystem system = random_system(seed, shape);
    const StateGraph graph(system);
    options.simplify = seed % 2 == 0;
    options.seed = seed % 3;
    for (const Outcome& outcome : decide_all(system, options))
      expect_right(system, graph, outcome, options);
  }
}

Options with(Engine engine, unsigned threads = 1, SelSearch sel = SelSearch::adaptive) {
  Options options;
  options.engine = engine;
  options.threads = threads;
  options.sel = sel;
  if (engine == Engine::bmc) options.max_depth = 9;
  return options;
}

TEST(Engines, AgreeWithExplicitStateSearch) {
  for (const Options& options :
       {with(Engine::pdr), with(Engine::avy), with(Engine::vanilla), with(Engine::kavy),
        with(Engine::kavy, 1, SelSearch::top_down), with(Engine::kavy, 1, SelSearch::bottom_up),
        with(Engine::kind), with(Engine::bmc)}) {
    SCOPED_TRACE(static_cast<int>(options.engine));
    expect_agreement(options, {}, 400);
    expect_agreement(options, {.safety = 3, .covers = 2}, 60);
  }
}

TEST(Engines, AgreeWithoutEachTechnique) {
  for (const char* technique :
       {"elimination", "cone-queries", "lifting", "activity", "ctg", "persistent-obligations",
        "infinity-frame", "push-obstacles", "model-mending", "known-steps"}) {
    SCOPED_TRACE(technique);
    Options options = with(Engine::pdr);
    options.disabled_techniques = {technique};
    expect_agreement(options, {}, 100);
  }
  for (const char* technique : {"every-reason", "whole-interpolants", "interpolants-on-demand"}) {
    SCOPED_TRACE(technique);
    Options options = with(Engine::kavy, 1, SelSearch::top_down);
    options.disabled_techniques = {technique};
    expect_agreement(options, {}, 100);
    expect_agreement(options, {.safety = 4}, 40);
  }
}

TEST(Liveness, AgreesWithExplicitStateSearch) {
  expect_agreement(with(Engine::automatic),
                   {.safety = 2, .covers = 1, .liveness = 2, .most_latches = 5}, 200);
  for (const Engine engine : {Engine::kavy, Engine::pdr, Engine::kind})
    expect_agreement(with(engine), {.safety = 0, .liveness = 2, .most_latches = 4}, 40);
}

/// In a portfolio another search nearly always comes first, so this one is run by itself.
TEST(Liveness, AProofByLivenessToSafetyBecomesARanking) {
  const Options options = with(Engine::pdr);
  std::size_t proofs = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const TransitionSystem system =
        random_system(seed, {.safety = 0, .liveness = 1, .most_latches = 4});
    if (StateGraph(system).has_fair_lasso(system.properties[0].justice)) continue;
    Effort effort;
    const Stabilised stabilised =
        seed % 2 == 0 ? stabilise(system, 0, effort) : without_stabilising(system, 0);
    const TransitionSystem closer = liveness_to_safety(stabilised.system, 0);
    const std::optional<Ranking> ranking =
        rank_by_reachability(stabilised, closer, *decide_all(closer, options)[0].proof);
    ASSERT_TRUE(ranking);
    EXPECT_EQ(check_liveness_proof(system, *ranking, effort), std::nullopt);
    ++proofs;
  }
  EXPECT_GT(proofs, 50U);
}

TEST(Liveness, ARankingIsRejectedOnceTheSystemHasALasso) {
  std::size_t rejected = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    TransitionSystem system = random_system(seed, {.safety = 0, .liveness = 1, .most_latches = 4});
    const Outcome outcome = decide_all(system, with(Engine::automatic))[0];
    if (!outcome.ranking) continue;
    Effort effort;
    const std::array<std::size_t, 1> property = {0};
    const Certificate certificate = make_certificate(system, property, Proof(system), effort,
                                                     std::array{outcome.ranking.get()});
    for (Lit& signal : system.properties[0].justice) signal = ~signal;
    if (!StateGraph(system).has_fair_lasso(system.properties[0].justice)) continue;
    EXPECT_NE(check_certificate(system, property, certificate, effort), std::nullopt) << seed;
    ++rejected;
  }
  EXPECT_GT(rejected, 5U);
}

TEST(Liveness, DecidesMorePropertiesThanRunAtOnce) {
  expect_agreement(with(Engine::automatic), {.safety = 0, .liveness = 25, .most_latches = 5}, 8);
}

TEST(Portfolio, AgreesWithExplicitStateSearchOnSeveralThreads) {
  expect_agreement(with(Engine::automatic, 4), {}, 150);
  expect_agreement(with(Engine::automatic, 16), {}, 40);
  expect_agreement(with(Engine::automatic, 3),
                   {.safety = 3, .covers = 1, .liveness = 3, .most_latches = 5}, 30);
}

/// A counter that an input may stall. Each engine takes many turns before it gets to the end.
TransitionSystem slow_counter(int bits) {
  TransitionSystem system;
  Lit carry = system.add_input();
  for (int i = 0; i < bits; ++i) {
    const Lit bit = system.add_latch(kFalse);
    system.latches.back().next = system.aig.make_xor(bit, carry);
    carry = system.aig.make_and(carry, bit);
  }
  system.properties.push_back({"overflows", PropertyKind::safety, carry});
  return system;
}

TEST(Engines, ReportNoTraceBeyondTheMaximalDepth) {
  for (const Engine engine :
       {Engine::automatic, Engine::kavy, Engine::avy, Engine::pdr, Engine::kind, Engine::bmc}) {
    Options options = with(engine);
    options.max_depth = 14;
    const Outcome outcome = decide_all(slow_counter(4), options)[0];
    EXPECT_EQ(outcome.reason, "max-depth");
    EXPECT_EQ(outcome.depth, 14);
    options.max_depth = 15;
    EXPECT_EQ(decide_all(slow_counter(4), options)[0].verdict, Verdict::unsafe);
  }
}

TEST(Liveness, KeepsToTheMaximalDepth) {
  TransitionSystem system = slow_counter(4);
  system.properties = {
      {"overflows", PropertyKind::liveness, kFalse, {system.properties[0].target}}};
  for (const Engine engine : {Engine::automatic, Engine::pdr, Engine::bmc}) {
    Options options = with(engine);
    options.max_depth = 10;
    const Outcome outcome = decide_all(system, options)[0];
    EXPECT_EQ(outcome.reason, "max-depth");
    EXPECT_EQ(outcome.depth, 9);
    options.max_depth = 16;
    EXPECT_EQ(decide_all(system, options)[0].depth, 15);
  }
}

TEST(Portfolio, RepeatsItselfOnOneThread) {
  Options options = with(Engine::automatic);
  options.max_depth = 70;
  options.disabled_techniques = {"simulation"};
  const auto record = [&] {
    std::vector<std::tuple<std::string, int, std::size_t>> log;
    Observer observer;
    observer.on_iteration = [&](const Iteration& step) {
      log.emplace_back(step.engine, step.depth, step.lemmas);
    };
    decide_all(slow_counter(12), options, observer);
    return log;
  };
  const auto first = record();
  EXPECT_GT(first.size(), 100U);
  EXPECT_EQ(first, record());
}

TEST(Portfolio, DecidesEasyPropertiesBesideAHardOneAndKeepsThemWhenCancelled) {
  TransitionSystem system = slow_counter(60);
  const Lit stuck = system.add_latch(kFalse);
  system.latches.back().next = system.aig.make_and(stuck, system.properties[0].target);
  system.properties.push_back({"stuck", PropertyKind::safety, stuck});
  std::atomic<bool> cancelled = false;
  Options options = with(Engine::automatic, 3);
  options.cancel = &cancelled;
  Observer observer;
  observer.on_outcome = [&](const Outcome&) { cancelled = true; };
  const std::vector<Outcome> outcomes = decide_all(system, options, observer);
  EXPECT_EQ(outcomes[0].reason, "interrupted");
  EXPECT_GT(outcomes[0].depth, 0);
  EXPECT_EQ(outcomes[1].verdict, Verdict::safe);
}

TEST(Portfolio, OutlivesATaskThatRunsOutOfMemory) {
  const Limits limits({});
  Scheduler scheduler(1, limits, ~Ticks{0});
  bool has_finished = false;
  scheduler.add({1, 0, [&](Effort& effort) {
                   for (int i = 0; i < 100; ++i) effort.spend(kTicksPerMillisecond);
                   has_finished = true;
                 }});
  scheduler.add({1, 0, [](Effort&) { throw std::bad_alloc(); }});
  scheduler.run();
  EXPECT_TRUE(has_finished);
}

/// What one engine finds about the first property, in so many milliseconds of work.
Finding run_alone(const TransitionSystem& system, const std::function<Finding(const Job&)>& engine,
                  int milliseconds,
                  const std::function<void(const Iteration&)>& on_iteration = {}) {
  Effort effort([&] { return --milliseconds > 0; });
  InvariantPool invariants;
  SafeDepth safe_depth;
  Job job{system, system.properties[0].target, effort, invariants, safe_depth};
  job.on_iteration = on_iteration;
  try {
    return engine(job);
  } catch (const Interrupted&) {
    return {};
  }
}

TEST(Portfolio, HasAnEngineForEachOfSixteenThreadsThatIsRightAlone) {
  const auto for_threads = [](unsigned threads, const Techniques& techniques = {}) {
    return lineup(Engine::automatic, SelSearch::adaptive, techniques, threads);
  };
  const std::size_t regulars = for_threads(1).size();
  EXPECT_EQ(for_threads(4).size(), regulars);
  EXPECT_EQ(for_threads(16, Techniques({"reserves"})).size(), regulars);
  const std::vector<Contestant> all = for_threads(16);
  const std::span<const Contestant> reserves = std::span(all).subspan(regulars);
  ASSERT_EQ(reserves.size(), 9U);
  for (const Contestant& reserve : reserves) {
    SCOPED_TRACE(reserve.name);
    int answers = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
      const TransitionSystem system = random_system(seed, {.reset_functions = false});
      const Finding finding = run_alone(system, reserve.run, 10);
      if (std::holds_alternative<std::monostate>(finding)) continue;
      ++answers;
      EXPECT_EQ(std::holds_alternative<Counterexample>(finding),
                StateGraph(system).shortest_depth(system.properties[0].target).has_value())
          << seed;
    }
    EXPECT_GT(answers, 8);
  }
}

TEST(Portfolio, MovesTimeToTheDeepestTraceFromOneThatIsStuck) {
  const Limits limits{Options()};
  const TransitionSystem system = slow_counter(2);
  const auto ratio_of_work = [&](Ticks opening) {
    Standings standings;
    std::array<int, 2> milliseconds = {};
    Scheduler scheduler(1, limits, 20'000 * kTicksPerMillisecond);
    for (const int frames_per_millisecond : {0, 1}) {
      const auto engine = [&, frames_per_millisecond](const Job& job) -> Finding {
        for (int& count = milliseconds[frames_per_millisecond];; ++count) {
          job.report(count * frames_per_millisecond);
          job.effort.spend(kTicksPerMillisecond);
        }
      };
      scheduler.add(
          {1, 0, [&, engine](Effort& effort) {
             InvariantPool invariants;
             SafeDepth safe_depth;
             placed({system, kFalse, effort, invariants, safe_depth}, engine, standings, opening);
           }});
    }
    scheduler.run();
    return static_cast<double>(milliseconds[1]) / milliseconds[0];
  };
  EXPECT_NEAR(ratio_of_work(~Ticks{0}), 1, 0.1);
  EXPECT_NEAR(ratio_of_work(0), 5, 0.5);
}

TEST(Portfolio, EndsALargeInductionOnlyIfBmcIsFarBehind) {
  // The last of 40 latches in a chain stays false, which is 40-inductive.
  TransitionSystem system;
  Lit fed = kFalse;
  for (int i = 0; i < 40; ++i) {
    const Lit latch = system.add_latch(kFalse);
    system.latches.back().next = std::exchange(fed, latch);
  }
  system.properties.push_back({{}, PropertyKind::safety, fed});
  const auto is_proved_from = [&](int safe_depth) {
    const auto engine = [&](const Job& job) {
      job.safe_depth.raise(safe_depth);
      return induction_beside_bmc(job);
    };
    return std::holds_alternative<Convergence>(run_alone(system, engine, 20'000));
  };
  EXPECT_TRUE(is_proved_from(0));
  while (system.aig.size() < 100'000) system.add_input();
  EXPECT_FALSE(is_proved_from(0));
  EXPECT_TRUE(is_proved_from(10));
}

TEST(Portfolio, RestartsPdrUntilATryIsLongEnough) {
  int starts = 0;
  const auto engine = [](const Job& job) { return restarting_pdr(job, kTicksPerMillisecond); };
  const Finding finding = run_alone(slow_counter(8), engine, 20'000,
                                    [&](const Iteration& step) { starts += step.depth == 0; });
  EXPECT_GT(starts, 1);
  EXPECT_GE(std::get<Counterexample>(finding).depth(), 255);
}

TEST(Portfolio, SharesTimeInProportion) {
  const Limits limits({});
  Scheduler scheduler(1, limits, 4000 * kTicksPerMillisecond);
  std::array<double, 2> turns{};
  for (std::size_t i = 0; i < 2; ++i) {
    scheduler.add({i == 0 ? 3.0 : 1.0, 0, [&turns, i](Effort& effort) {
                     for (;; ++turns[i]) effort.spend(kTicksPerMillisecond);
                   }});
  }
  scheduler.run();
  EXPECT_NEAR(turns[0] / turns[1], 3, 0.4);
}

}  // namespace
}  // namespace kavy::test
