#include <gtest/gtest.h>

#include "circuit/liveness.hpp"
#include "engines/engine.hpp"
#include "engines/liveness/fair_walk.hpp"
#include "engines/local/localised_pdr.hpp"
#include "engines/trace/encoding.hpp"
#include "evidence/checker.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"
#include "simplify/simplify.hpp"
#include "simplify/stabilising.hpp"

namespace kavy::test {
namespace {

constexpr std::array kPasses = {Technique::constants, Technique::latch_correspondence,
                                Technique::signal_correspondence, Technique::sweeping};
constexpr std::array<std::size_t, 1> kOnlyProperty = {0};

/// The portfolio's provers in turn, the later ones with the invariants that PDR has left behind.
/// Plain k-induction cannot prove everything, so PDR steps in for it.
Finding solve(const Reduction& reduction, std::uint64_t seed, Effort& effort) {
  InvariantPool invariants;
  SafeDepth safe_depth;
  Job job{reduction.system(), reduction.system().properties[0].target, effort, invariants,
          safe_depth};
  const Vocabulary vocabulary = seed % 2 == 0 ? Vocabulary::latches : Vocabulary::internal_signals;
  Finding by_pdr = pdr(job, Encoding(job.system, job.bad, vocabulary, job.techniques, effort));
  if (seed % 3 == 1) return by_pdr;
  if (seed % 3 == 2) return localised_pdr(job);
  job.max_depth = 6;
  Finding by_induction = k_induction(job, SimplePaths::off);
  return std::holds_alternative<std::monostate>(by_induction) ? by_pdr : by_induction;
}

/// Returns how many nodes the passes have saved beyond the cone of influence.
std::size_t expect_sound(const Techniques& techniques) {
  std::size_t saved = 0;
  for (std::uint64_t seed = 0; seed < 400 && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const TransitionSystem system = random_system(seed);
    const std::optional<int> depth = StateGraph(system).shortest_depth(system.properties[0].target);
    Effort effort;
    Reduction reduction(system, kOnlyProperty, effort);
    reduction.cut_to_cone(effort);
    saved += reduction.system().aig.size();
    simplify_quickly(reduction, techniques, effort);
    simplify_thoroughly(reduction, techniques, effort);
    saved -= reduction.system().aig.size();
    EXPECT_EQ(
        StateGraph(reduction.system()).shortest_depth(reduction.system().properties[0].target),
        depth);
    const Finding finding = solve(reduction, seed, effort);
    const Flaw flaw =
        depth ? check_counterexample(
                    system, 0, reduction.lift(std::get<Counterexample>(finding), effort), effort)
              : check_proof(system, kOnlyProperty,
                            reduction.lift(std::get<Convergence>(finding).proof), effort);
    EXPECT_EQ(flaw, std::nullopt);
  }
  return saved;
}

TEST(Passes, EachAloneKeepsTheVerdictAndLiftsTheEvidence) {
  for (const Technique only : kPasses) {
    SCOPED_TRACE(static_cast<int>(only));
    Techniques techniques;
    for (const Technique pass : kPasses) techniques.set(pass, pass == only);
    EXPECT_GT(expect_sound(techniques), 100U);
  }
}

TEST(Passes, AllTogetherKeepTheVerdictAndLiftTheEvidence) { EXPECT_GT(expect_sound({}), 100U); }

TEST(Liveness, StabilisingKeepsTheVerdictAndWalksFindTheLassos) {
  std::size_t new_constraints = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    const TransitionSystem system =
        random_system(seed, {.safety = 0, .liveness = 1, .most_latches = 5});
    Effort effort;
    const TransitionSystem stabilised = stabilise(system, 0, effort).system;
    new_constraints += stabilised.constraints.size() - system.constraints.size();
    const bool fails = StateGraph(system).has_fair_lasso(system.properties[0].justice);
    ASSERT_EQ(StateGraph(stabilised).has_fair_lasso(stabilised.properties[0].justice), fails);
    if (!fails) continue;
    const Counterexample lasso = FairWalk(stabilised, 0, seed, effort).search();
    EXPECT_EQ(check_counterexample(system, 0, lasso, effort), std::nullopt);
  }
  EXPECT_GT(new_constraints, 50U);
}

TEST(Liveness, CountingLapsProvesExactlyTheTrueProperties) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const TransitionSystem system =
        random_system(seed, {.safety = 0, .liveness = 1, .most_latches = 2});
    const TransitionSystem counting = k_liveness(system, 0, 5);
    EXPECT_EQ(StateGraph(counting).shortest_depth(counting.properties[0].target).has_value(),
              StateGraph(system).has_fair_lasso(system.properties[0].justice))
        << "seed " << seed;
  }
}

}  // namespace
}  // namespace kavy::test
