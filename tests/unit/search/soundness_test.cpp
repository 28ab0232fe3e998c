// Whether the search can be led to claim too much: by odd circuits, by assertions that lean on
// each other, or by a fault of its own.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <set>

#include "engines/trace/encoding.hpp"
#include "evidence/checked_proof.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"
#include "search/explanation.hpp"
#include "search/safety_campaign.hpp"
#include "support/random.hpp"

namespace kavy::test {
namespace {

/// KAVY_RANDOM_CIRCUITS makes a long run of a quick test.
std::uint64_t circuit_count(std::uint64_t usual) {
  const char* const wanted = std::getenv("KAVY_RANDOM_CIRCUITS");
  return wanted != nullptr ? std::stoull(wanted) : usual;
}

std::vector<std::size_t> all_properties(const TransitionSystem& system) {
  std::vector<std::size_t> properties(system.properties.size());
  std::iota(properties.begin(), properties.end(), 0);
  return properties;
}

std::vector<Outcome> decide_all(const TransitionSystem& system, const Options& options) {
  return decide(system, all_properties(system), options, Limits(options), {});
}

void expect_true(const TransitionSystem& system, const StateGraph& graph, const Outcome& outcome,
                 const Options& options) {
  const std::optional<int> depth = graph.shortest_depth(system.properties[outcome.property].target);
  if (depth && *depth <= options.max_depth.value_or(*depth)) {
    ASSERT_EQ(outcome.verdict, Verdict::unsafe);
    ASSERT_EQ(outcome.depth, *depth);
  } else if (outcome.verdict == Verdict::unknown) {
    ASSERT_EQ(outcome.reason, "max-depth");
    ASSERT_EQ(outcome.depth, options.max_depth);
    ASSERT_TRUE(outcome.depth_checked);
  } else {
    ASSERT_EQ(outcome.verdict, Verdict::safe);
    ASSERT_EQ(depth, std::nullopt);
  }
}

TEST(Soundness, EveryEngineAgreesWithExplicitSearchOnTangledCircuits) {
  const std::vector<std::pair<Engine, SelSearch>> engines = {
      {Engine::automatic, SelSearch::adaptive}, {Engine::kavy, SelSearch::adaptive},
      {Engine::kavy, SelSearch::top_down},      {Engine::kavy, SelSearch::bottom_up},
      {Engine::vanilla, SelSearch::adaptive},   {Engine::avy, SelSearch::adaptive},
      {Engine::pdr, SelSearch::adaptive},       {Engine::kind, SelSearch::adaptive},
      {Engine::bmc, SelSearch::adaptive}};
  for (std::uint64_t seed = 0; seed < circuit_count(300); ++seed) {
    const TransitionSystem system = seed % 5 == 0 ? random_system(seed) : tangled_system(seed);
    const StateGraph graph(system);
    Random random(seed);
    Options options;
    options.threads = 1;
    options.simplify = random.below(4) == 0;
    for (const auto& [engine, sel] : engines) {
      options.engine = engine;
      options.sel = sel;
      options.max_depth.reset();
      // A long path without repeated states is a pigeonhole problem.
      if (engine == Engine::kind) options.max_depth = 12;
      if (engine == Engine::bmc || random.coin()) options.max_depth = random.below(5);
      std::vector<Outcome> outcomes;
      ASSERT_NO_THROW(outcomes = decide_all(system, options)) << "seed " << seed;
      ASSERT_NO_FATAL_FAILURE(expect_true(system, graph, outcomes[0], options))
          << "seed " << seed << ", engine " << static_cast<int>(engine);
    }
  }
}

/// Each assertion excludes a few states. Most are true but not inductive alone, and the false ones
/// would make good helpers.
TransitionSystem with_many_assertions(std::uint64_t seed) {
  TransitionSystem system = random_system(seed, {.safety = 0, .most_latches = 6});
  const TransitionSystem bare = system;
  const StateGraph graph(bare);
  Random random(seed);
  for (int tries = 0; tries < 80 && system.properties.size() < 14; ++tries) {
    std::vector<Lit> cube;
    for (const Latch& latch : system.latches) {
      if (random.below(3) != 0) cube.push_back(latch.current ^ random.coin());
    }
    const bool is_reached = std::ranges::any_of(graph.steps(), [&](const StateGraph::Step& step) {
      return step.is_initial && std::ranges::all_of(cube, [&](Lit l) { return step.holds(l); });
    });
    if (!is_reached)
      system.properties.push_back({{}, PropertyKind::safety, system.aig.make_and(cube)});
  }
  return system;
}

TEST(Soundness, AssertionsThatLeanOnEachOtherAgreeWithExplicitSearch) {
  int deep_proofs = 0;
  int failures = 0;
  for (std::uint64_t seed = 0; seed < circuit_count(160); ++seed) {
    SCOPED_TRACE(seed);
    const TransitionSystem system = with_many_assertions(seed);
    const StateGraph graph(system);
    Options options;
    // No sweep comes before `kind`, so there the false assertions are candidates.
    options.engine =
        std::array{Engine::kind, Engine::automatic, Engine::kind, Engine::kavy}[seed % 4];
    options.threads = 1 + seed % 3;
    options.simplify = seed % 5 == 0;
    std::set<const Proof*> checked;
    for (const Outcome& outcome : decide_all(system, options)) {
      ASSERT_NO_FATAL_FAILURE(expect_true(system, graph, outcome, options));
      failures += outcome.verdict == Verdict::unsafe;
      if (!outcome.proof || !checked.insert(outcome.proof.get()).second) continue;
      deep_proofs += outcome.proof->depth > 1;
      Effort effort;
      ASSERT_EQ(check_proof(system, {&outcome.property, 1}, *outcome.proof, effort), std::nullopt);
    }
  }
  EXPECT_GT(deep_proofs, 20);
  EXPECT_GT(failures, 200);
}

/// A true value moves along the latches, and property i fails in step i + 1.
TransitionSystem shift_register(int length, Lit fed = kTrue) {
  TransitionSystem system;
  for (int i = 0; i < length; ++i) {
    const Lit latch = system.add_latch(kFalse);
    system.latches.back().next = std::exchange(fed, latch);
    system.properties.push_back({{}, PropertyKind::safety, latch});
  }
  return system;
}

TEST(Soundness, AFalseBoundedPassFromAFaultyEncodingIsCaught) {
  const TransitionSystem system = shift_register(3);
  Options options;
  options.max_depth = 3;
  options.simplify = false;
  const Limits limits(options);
  const Observer observer;
  Search search{options, limits, observer};
  // The fault is a clause that does not follow: it keeps the first latch false.
  const auto faulty_pdr = [](const Job& job) {
    const Lit fault = ~job.system.latches[0].current;
    Finding finding = pdr(job, Encoding(job.system, job.bad, Vocabulary::latches, job.techniques,
                                        job.effort, {&fault, 1}));
    job.report(job.max_depth);
    EXPECT_FALSE(std::holds_alternative<Counterexample>(finding));
    return Finding();
  };
  search.contestants = {{"pdr", 1, 0, true, faulty_pdr}};
  const CampaignSink sink = {[](const Outcome&) { ADD_FAILURE() << "a result was reported"; },
                             [](std::size_t, int) {}};
  try {
    SafetyCampaign(search, system, {2}, sink).run_round(kNever, true);
    FAIL() << "the fault went unnoticed";
  } catch (const std::logic_error& error) {
    EXPECT_STREQ(error.what(),
                 "a bounded result failed its check: a run reaches a target by step 3");
  }
}

TEST(CheckedProof, AcceptsJustTheStepsThatAreFreeOfFailures) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const TransitionSystem system = random_system(seed);
    const std::optional<int> depth = StateGraph(system).shortest_depth(system.properties[0].target);
    const CheckedProof nothing(system, Proof(system));
    const auto passes = [&](int last) {
      Effort effort;
      return !nothing.check_steps(all_properties(system), 0, last, effort);
    };
    EXPECT_TRUE(passes(depth.value_or(9) - 1)) << seed;
    EXPECT_TRUE(!depth || (!passes(*depth) && !passes(*depth + 4))) << seed;
  }
}

TEST(CheckedProof, NeedsBothTheBaseCaseAndTheStep) {
  const auto flaw_of = [](Lit fed, std::vector<std::size_t> properties, std::vector<int> depths) {
    const TransitionSystem system = shift_register(4, fed);
    CheckedProof proof(system, Proof(system));
    proof.propose(properties, depths);
    Effort effort;
    return proof.check_layer(effort).value_or("none");
  };
  EXPECT_EQ(flaw_of(kFalse, {3}, {3}), "step check: the invariant is not 3-inductive");
  EXPECT_EQ(flaw_of(kFalse, {3}, {4}), "none");
  EXPECT_EQ(flaw_of(kFalse, {1, 3}, {2, 2}), "none");
  EXPECT_EQ(flaw_of(kFalse, {0, 3}, {1, 3}), "none");
  EXPECT_EQ(flaw_of(kFalse, {0, 3}, {3, 2}), "step check: the invariant is not 3-inductive");
  EXPECT_EQ(flaw_of(kTrue, {2, 3}, {4, 1}), "base check: the invariant fails before step 4");
  // No five steps of this one keep the property, so the step case holds.
  EXPECT_EQ(flaw_of(kTrue, {3}, {5}), "base check: the invariant fails before step 5");
}

TEST(Soundness, SkippedStepsHideOnlyTheirOwnFailures) {
  TransitionSystem system = shift_register(4);
  // Property i now fails in step i + 1 alone.
  for (std::size_t i = 0; i < 3; ++i) {
    Lit& target = system.properties[i].target;
    target = system.aig.make_and(target, ~system.latches[i + 1].current);
  }
  Options options;
  options.max_depth = 6;
  options.skipped_steps = 3;
  const std::vector<Outcome> outcomes = decide_all(system, options);
  for (const std::size_t i : {0, 1}) {
    EXPECT_EQ(outcomes[i].reason, "max-depth");
    EXPECT_TRUE(outcomes[i].depth_checked);
  }
  EXPECT_EQ(outcomes[2].depth, 3);
  options.skipped_steps = 5;
  const Outcome late = decide_all(system, options)[3];
  EXPECT_EQ(late.verdict, Verdict::unsafe);
  EXPECT_EQ(late.depth, 5);
}

TEST(Explanation, NamesTheCauseBeforeTheAssertionsThatLeanOnIt) {
  const TransitionSystem system = shift_register(30, kFalse);
  Effort effort;
  const std::vector<std::size_t> undecided = {21, 20};
  const std::vector<InductionTrace> traces = explain_undecided(system, undecided, {}, effort);
  ASSERT_EQ(traces.size(), 2U);
  EXPECT_EQ(traces[0].property, 20U);
  EXPECT_EQ(traces[0].run.depth(), 12);
  EXPECT_TRUE(traces[0].run.initial_state[8]);
  const std::size_t helper = 19;
  EXPECT_TRUE(explain_undecided(system, undecided, {&helper, 1}, effort).empty());
}

}  // namespace
}  // namespace kavy::test
