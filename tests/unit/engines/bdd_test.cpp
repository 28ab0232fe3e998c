#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bitset>

#include "circuit/liveness.hpp"
#include "engines/bdd/lap_count.hpp"
#include "engines/bdd/manager.hpp"
#include "engines/bdd/optional_constraints.hpp"
#include "engines/bdd/reachability.hpp"
#include "evidence/checker.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"
#include "support/random.hpp"

namespace kavy::test {
namespace {

constexpr std::array<std::size_t, 1> kOnlyProperty = {0};

std::vector<Bdd> add_variables(BddManager& manager, int count) {
  std::vector<Bdd> variables;
  for (int i = 0; i < count; ++i) {
    variables.push_back(manager.variable(manager.add_variable(manager.nodes().level_count())));
  }
  return variables;
}

bool is_in_first_order(const NodeTable& nodes) {
  for (std::uint32_t level = 0; level < nodes.level_count(); ++level) {
    if (nodes.variable_at(level) != level + 1) return false;
  }
  return true;
}

TEST(Bdd, AgreesWithTruthTablesThroughCollectionsAndReorderings) {
  constexpr int kVariables = 12;
  using Table = std::bitset<1 << kVariables>;
  Effort effort;
  BddManager manager(1 << 20, effort);
  std::vector<Bdd> variables;
  std::vector<Table> columns(kVariables);
  for (int i = 0; i < kVariables; ++i) {
    variables.push_back(manager.variable(manager.add_twins()));
    for (std::size_t row = 0; row < Table().size(); ++row) columns[i][row] = (row >> i & 1) != 0;
  }
  // Variables are numbered from 1, and each is followed by its twin.
  const auto value_of = [&](const Bdd& function, std::size_t row) {
    const NodeTable& nodes = manager.nodes();
    Lit edge = function.edge();
    while (!edge.is_constant())
      edge = (row >> (nodes.variable(edge) - 1) / 2 & 1) != 0 ? nodes.high(edge) : nodes.low(edge);
    return edge == kTrue;
  };
  std::vector<Bdd> functions = variables;
  std::vector<Table> tables = columns;
  Random random(1);
  for (int round = 0; round < 600; ++round) {
    const std::size_t a = random.below(functions.size());
    const std::size_t b = random.below(functions.size());
    const std::size_t c = random.below(functions.size());
    const std::size_t v = random.below(kVariables);
    Bdd function = functions[a].equals(functions[b] | ~functions[c]);
    Table table = ~(tables[a] ^ (tables[b] | ~tables[c]));
    if (round % 3 == 0) {
      function = manager.and_exists(function, functions[c], variables[v]);
      table &= tables[c];
      table |= (table & columns[v]) >> (1 << v) | (table & ~columns[v]) << (1 << v);
    }
    const Bdd renamed = manager.on_twins(function);
    ASSERT_EQ(manager.on_twins(renamed), function);
    for (int sample = 0; sample < 50; ++sample) {
      const std::size_t row = random.below(table.size());
      ASSERT_EQ(value_of(function, row), table[row]) << round;
      ASSERT_EQ(value_of(renamed, row), table[row]) << round;
    }
    for (std::size_t i = 0; i < tables.size(); ++i)
      ASSERT_EQ(functions[i] == function, tables[i] == table) << round;
    const std::size_t place = kVariables + random.below(60);
    if (place < tables.size()) {
      functions[place] = function;
      tables[place] = table;
    } else {
      functions.push_back(function);
      tables.push_back(table);
    }
  }
  EXPECT_FALSE(is_in_first_order(manager.nodes()));
}

TEST(Bdd, SiftingInterleavesTwoWordsThatAreCompared) {
  constexpr int kWidth = 40;
  Effort effort;
  BddManager manager(1 << 18, effort);
  const std::vector<Bdd> bits = add_variables(manager, 2 * kWidth);
  Bdd equal = manager.constant(true);
  for (int i = 0; i < kWidth; ++i) equal = equal & bits[i].equals(bits[kWidth + i]);
  EXPECT_LT(manager.size_of(equal), 20'000U);
}

/// The middle bits of a product are large in every order.
void multiply(BddManager& manager) {
  constexpr int kWidth = 24;
  const std::vector<Bdd> bits = add_variables(manager, 2 * kWidth);
  std::vector<Bdd> sum(kWidth, manager.constant(false));
  for (int row = 0; row < kWidth; ++row) {
    Bdd carry = manager.constant(false);
    for (int i = row; i < kWidth; ++i) {
      const Bdd term = bits[row] & bits[kWidth + i - row];
      const Bdd next_carry = (sum[i] & term) | (carry & (sum[i] | term));
      sum[i] = sum[i].equals(term).equals(carry);
      carry = next_carry;
    }
  }
}

TEST(Bdd, KeepsToItsNodesAndStopsWhenTold) {
  constexpr std::size_t kFewNodes = 20'000;
  Effort effort;
  BddManager small(kFewNodes, effort);
  EXPECT_THROW(multiply(small), BddOverflow);
  EXPECT_LT(small.nodes().capacity(), 2 * kFewNodes);

  for (const Ticks milliseconds : {1, 7, 30, 100}) {
    const Ticks budget = milliseconds * kTicksPerMillisecond;
    Effort limited([&] { return limited.spent() < budget; });
    BddManager large(1 << 24, limited);
    EXPECT_THROW(multiply(large), Interrupted);
    EXPECT_LT(limited.spent(), budget + 5 * kTicksPerMillisecond);
  }
}

/// Bad counts only in runs where some signal has always been true, as translators have it.
TransitionSystem with_trap(TransitionSystem system, Random& random) {
  const Lit rule = system.aig.make_or(Lit(random.below(system.aig.size()), random.coin()),
                                      Lit(random.below(system.aig.size()), random.coin()));
  const Lit started = system.add_latch(kFalse);
  system.latches.back().next = kTrue;
  const Lit valid = system.add_latch(kFalse);
  system.latches.back().next = system.aig.make_implies(started, system.aig.make_and(valid, rule));
  system.properties[0].target = system.aig.make_and(valid, system.properties[0].target);
  return system;
}

TEST(Bdd, ReachabilityAgreesWithExplicitSearch) {
  int deep_failures = 0;
  int proofs_with_lemmas = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    TransitionSystem system =
        seed % 3 == 0 ? tangled_system(seed)
                      : random_system(seed, {.reset_functions = false, .most_latches = 5});
    if (std::ranges::any_of(system.latches, &Latch::has_reset_function)) continue;
    if (seed % 4 == 0) system = with_trap(std::move(system), random);
    const Lit bad = system.properties[0].target;
    const std::optional<int> depth = StateGraph(system).shortest_depth(bad);
    for (const Direction direction : {Direction::forward, Direction::backward}) {
      Effort effort;
      InvariantPool pool;
      SafeDepth safe_depth;
      const Finding finding = bdd_reachability({system, bad, effort, pool, safe_depth}, direction);
      if (depth) {
        const auto& run = std::get<Counterexample>(finding);
        ASSERT_EQ(check_counterexample(system, 0, run, effort), std::nullopt);
        ASSERT_TRUE(direction == Direction::forward || run.depth() == *depth);
        deep_failures += *depth > 2 ? 1 : 0;
      } else {
        const Proof& proof = std::get<Convergence>(finding).proof;
        ASSERT_EQ(check_proof(system, kOnlyProperty, proof, effort), std::nullopt);
        proofs_with_lemmas += proof.invariants.size() > 1 ? 1 : 0;
      }
    }
  }
  EXPECT_GT(deep_failures, 30);
  EXPECT_GT(proofs_with_lemmas, 30);
}

TEST(Bdd, LapBoundsAgreeWithExplicitSearch) {
  int failures = 0;
  int proofs_with_laps = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    const TransitionSystem system = random_system(
        seed, {.safety = 0, .liveness = 1, .reset_functions = false, .most_latches = 6});
    Effort effort;
    const std::optional<LapBound> bound = lap_bound_by_bdds(system, 0, effort);
    ASSERT_EQ(!bound, StateGraph(system).has_fair_lasso(system.properties[0].justice));
    failures += bound ? 0 : 1;
    if (!bound) continue;
    proofs_with_laps += bound->k > 0 ? 1 : 0;
    ASSERT_EQ(check_proof(k_liveness(system, 0, bound->k), kOnlyProperty, bound->proof, effort),
              std::nullopt);
  }
  EXPECT_GT(failures, 50);
  EXPECT_GT(proofs_with_laps, 20);
}

TEST(Bdd, OnlyConstraintsThatThePropertyCanDoWithoutAreDropped) {
  TransitionSystem system;
  std::vector<Lit> ignored;
  for (int i = 0; i < 2; ++i) {
    const Lit choice = system.add_input();
    ignored.push_back(system.add_latch(kFalse));
    system.latches.back().next = choice;
    system.constraints.push_back(system.aig.make_or(ignored.back(), system.add_input()));
  }
  system.properties.push_back({{}, PropertyKind::liveness, kFalse, {~ignored[1]}});
  const std::vector<Lit> needed = {system.constraints[1]};
  Effort effort;
  drop_optional_constraints(system, 0, effort);
  EXPECT_EQ(system.constraints, needed);
}

}  // namespace
}  // namespace kavy::test
