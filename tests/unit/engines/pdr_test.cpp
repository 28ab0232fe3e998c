#include <gtest/gtest.h>

#include <array>

#include "engines/local/localised_pdr.hpp"
#include "engines/local/refinement_by_run.hpp"
#include "evidence/checker.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"
#include "support/random.hpp"

namespace kavy::test {
namespace {

/// A job on the first property, with all that it needs.
struct Setting {
  TransitionSystem system;
  Effort effort = {};
  InvariantPool invariants = {};
  SafeDepth safe_depth = {};
  Job job{system, system.properties[0].target, effort, invariants, safe_depth};

  /// Against explicit search and the checker. Returns whether the property fails.
  bool expect_right(const Finding& finding) {
    constexpr std::array<std::size_t, 1> kOnlyProperty = {0};
    const std::optional<int> depth = StateGraph(system).shortest_depth(job.bad);
    if (depth) {
      EXPECT_LT(safe_depth.get(), *depth);
      EXPECT_EQ(check_counterexample(system, 0, std::get<Counterexample>(finding), effort), Flaw());
    } else if (!job.lemmas.empty()) {
      // Its proof leans on theirs.
      EXPECT_TRUE(std::holds_alternative<Convergence>(finding));
    } else {
      EXPECT_EQ(check_proof(system, kOnlyProperty, std::get<Convergence>(finding).proof, effort),
                Flaw());
    }
    return depth.has_value();
  }
};

/// A shift register with feedback, which scatters its reachable states. So lemmas are long.
TransitionSystem scrambler(std::uint64_t seed) {
  constexpr int kLatches = 10;
  Random random(seed);
  TransitionSystem system;
  std::vector<Lit> bits(kLatches);
  for (Lit& bit : bits) bit = system.add_latch(kFalse ^ random.coin());
  const auto any = [&] {
    const Lit bit = bits[random.below(kLatches)];
    return bit ^ random.coin();
  };
  Aig& aig = system.aig;
  Lit target = kTrue;
  for (int i = 0; i < kLatches; ++i) {
    const Lit feedback = any();
    system.latches[i].next = aig.make_xor(bits[(i + 1) % kLatches], aig.make_and(feedback, any()));
    target = aig.make_and(target, bits[i] ^ random.coin());
  }
  system.properties.push_back({{}, PropertyKind::safety, target});
  return system;
}

TEST(Pdr, AgreesWithExplicitSearchWhereLemmasAreLongEnoughToJoin) {
  int failures = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Setting setting{scrambler(seed)};
    setting.job.techniques.set(Technique::known_steps, seed % 3 != 0);
    failures += setting.expect_right(plain_pdr(setting.job));
  }
  EXPECT_GT(failures, 2);
}

std::vector<Lit> true_signals(const TransitionSystem& system) {
  const StateGraph graph(system);
  std::vector<Lit> signals;
  for (Var var = 1; var < system.aig.size(); var += 3) {
    if (!graph.shortest_depth(Lit(var))) signals.push_back(~Lit(var));
  }
  return signals;
}

TEST(LocalisedPdr, AgreesWithExplicitSearchWhereverBmcGivesWayToSimulation) {
  int failures = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Setting setting{seed % 3 == 0 ? tangled_system(seed)
                                  : random_system(seed, {.reset_functions = false})};
    // True of the whole system, but not of its parts.
    const std::vector<Lit> lemmas =
        seed % 7 < 3 ? true_signals(setting.system) : std::vector<Lit>();
    setting.job.lemmas = lemmas;
    setting.job.techniques.set(Technique::lifting, seed % 5 != 0);
    const int too_deep = static_cast<int>(seed % 4);
    failures += setting.expect_right(localised_pdr_with_horizon(setting.job, too_deep));
  }
  EXPECT_GT(failures, 200);
  EXPECT_LT(failures, 1300);
}

TEST(LocalisedPdr, RevealsOnlyTheLatchThatMadeTheRunFalse) {
  TransitionSystem system;
  const Lit fails = system.add_latch(kFalse);
  const Lit culprit = system.add_latch(kFalse);
  const Lit witness = system.add_latch(kTrue);
  const Lit stranger = system.add_latch(kFalse);
  system.latches[0].next = system.aig.make_and(culprit, witness);
  system.latches[1].next = culprit;
  system.latches[2].next = witness;
  system.latches[3].next = stranger;
  system.properties.push_back({{}, PropertyKind::safety, fails});
  const Setting setting{system};
  Visibility visible = {true, false, false, false};
  const Counterexample run{{false}, {{true, true, true}, {true, true, true}}, {}};
  EXPECT_FALSE(refine_by_run(setting.job, run, visible));
  EXPECT_EQ(visible, (Visibility{true, true, false, false}));
}

}  // namespace
}  // namespace kavy::test
