#include <gtest/gtest.h>

#include "oracle/random_system.hpp"
#include "oracle/reference_solver.hpp"
#include "oracle/state_graph.hpp"
#include "sat/cone_solver.hpp"
#include "sat/interpolation.hpp"
#include "support/random.hpp"

namespace kavy::test {
namespace {

std::vector<Lit> pick(Random& random, std::span<const Lit> pool, std::size_t count) {
  std::vector<Lit> literals;
  while (literals.size() < count) {
    const Lit lit = pool[random.below(pool.size())];
    literals.push_back(lit ^ random.coin());
  }
  return literals;
}

std::vector<Lit> open_variables(Solver& solver, Var count) {
  solver.reserve_variables(count + 1);
  std::vector<Lit> variables;
  for (Var var = 1; var <= count; ++var) solver.widen_domain(variables.emplace_back(var).var());
  return variables;
}

TEST(FrameSolver, AgreesWithCadicalOnIncrementalSessions) {
  int refuted = 0;
  int satisfied = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    Random random(seed);
    Effort effort;
    Solver solver(effort);
    if (seed % 4 < 2) solver.mend_models();
    ReferenceSolver reference;
    // The few large sessions are hard enough for restarts and for forgetting clauses.
    const std::vector<Lit> variables =
        open_variables(solver, seed % 30 == 0 ? 160 : 5 + random.below(40));
    std::vector<std::vector<Lit>> clauses;
    for (int round = 0; round < 45; ++round) {
      for (std::size_t i = 0; i <= variables.size() / 11; ++i) {
        solver.add_clause(
            clauses.emplace_back(pick(random, variables, random.below(200) == 0 ? 1 : 3)));
        reference.add(clauses.back());
      }
      const std::vector<Lit> assumptions = pick(random, variables, random.below(5));
      const std::vector<Lit> temporary = pick(random, variables, random.below(4));
      const bool is_sat = solver.solve(assumptions, temporary) == Answer::sat;
      ASSERT_EQ(is_sat, reference.is_satisfiable(assumptions, temporary)) << "seed " << seed;
      ++(is_sat ? satisfied : refuted);
      const auto is_true = [&](Lit lit) { return solver.is_true(lit); };
      if (is_sat) {
        ASSERT_TRUE(std::ranges::all_of(assumptions, is_true));
        ASSERT_TRUE(temporary.empty() || std::ranges::any_of(temporary, is_true));
        for (const auto& clause : clauses) ASSERT_TRUE(std::ranges::any_of(clause, is_true));
      } else {
        for (const Lit lit : solver.core()) ASSERT_NE(std::ranges::count(assumptions, lit), 0);
        ASSERT_FALSE(reference.is_satisfiable(solver.core(), temporary)) << "seed " << seed;
      }
    }
  }
  EXPECT_GT(std::min(refuted, satisfied), 1000);
}

/// Every gate that the query saw has the value that its operands give it, and the clauses hold.
void expect_model(const ConeSolver<GateCnf>& solver, const GateCnf& cnf,
                  const std::vector<std::vector<Lit>>& clauses) {
  const auto expect_met = [&](std::span<const Lit> clause) {
    EXPECT_TRUE(std::ranges::any_of(clause, [&](Lit lit) { return solver.is_true(lit); }));
  };
  for (const Var var : solver.domain()) for_each_clause(cnf.clauses(var), expect_met);
  for (const std::vector<Lit>& clause : clauses) expect_met(clause);
}

TEST(FrameSolver, AgreesWithCadicalOnTheConesOfAnEliminatedCircuit) {
  int models = 0;
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    Random random(seed);
    Aig aig;
    std::vector<Lit> leaves(12);
    for (Lit& leaf : leaves) leaf = aig.make_leaf();
    std::vector<Lit> pool = leaves;
    while (pool.size() < 90) {
      const std::vector<Lit> in = pick(random, pool, 3);
      const std::size_t kind = random.below(4);
      pool.push_back(kind == 0   ? aig.make_ite(in[0], in[1], in[2])
                     : kind == 1 ? aig.make_xor(in[0], in[1])
                                 : aig.make_and(in[0], in[1]));
    }
    const std::vector<Lit> roots = pick(random, pool, 14);
    Effort effort;
    const GateCnf cnf(aig, leaves, roots, true, effort);
    const auto encoded = [&](std::vector<Lit> signals) {
      for (Lit& signal : signals) signal = cnf.image(signal);
      return signals;
    };
    ConeSolver<GateCnf> solver(cnf, effort);
    if (seed % 3 != 0) solver.mend_models();
    ReferenceSolver reference(aig);
    std::vector<std::vector<Lit>> clauses;
    for (int round = 0; round < 30; ++round) {
      const std::vector<Lit> clause =
          pick(random, random.coin() ? leaves : roots, 1 + random.below(6));
      solver.add_clause(clauses.emplace_back(encoded(clause)));
      reference.add(clause);
      const std::vector<Lit> assumptions = pick(random, roots, 1 + random.below(3));
      const std::vector<Lit> temporary = pick(random, leaves, random.below(3));
      solver.focus(encoded(assumptions));
      solver.widen_focus(encoded(temporary));
      const bool is_sat = solver.solve(encoded(assumptions), encoded(temporary)) == Answer::sat;
      ASSERT_EQ(is_sat, reference.is_satisfiable(assumptions, temporary)) << "seed " << seed;
      if (!is_sat) continue;
      ++models;
      std::vector<std::vector<Lit>> wanted = clauses;
      for (const Lit lit : encoded(assumptions)) wanted.push_back({lit});
      if (!temporary.empty()) wanted.push_back(encoded(temporary));
      expect_model(solver, cnf, wanted);
    }
  }
  EXPECT_GT(models, 1000);
}

TEST(FrameSolver, StopsInsideAHardQuery) {
  int polls = 0;
  Effort effort([&] { return ++polls < 20; });
  Solver solver(effort);
  Random random(1);
  const std::vector<Lit> variables = open_variables(solver, 600);
  for (int i = 0; i < 2600; ++i) solver.add_clause(pick(random, variables, 3));
  EXPECT_EQ(solver.solve({}, {}, effort.spent() + 1000), Answer::unknown);
  EXPECT_THROW(solver.solve({}), Interrupted);
}

/// Each variable's clauses must allow exactly one value, and read only the operands that it names.
void expect_function(const GateCnf& cnf, Var first_gate, std::vector<bool>& values) {
  for (Var var = first_gate; var < cnf.size(); ++var) {
    ASSERT_FALSE(cnf.operands(var).empty());
    std::array<bool, 2> allowed = {true, true};
    for_each_clause(cnf.clauses(var), [&](std::span<const Lit> clause) {
      for (const bool value : {false, true}) {
        values[var] = value;
        allowed[value] &= std::ranges::any_of(
            clause, [&](Lit lit) { return values[lit.var()] != lit.negated(); });
      }
      for (const Lit lit : clause)
        ASSERT_TRUE(lit.var() == var || std::ranges::binary_search(cnf.operands(var), lit.var()));
    });
    ASSERT_NE(allowed[0], allowed[1]);
    values[var] = allowed[1];
  }
}

TEST(GateCnf, ComputesWhatTheCircuitDoes) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    SCOPED_TRACE(seed);
    TransitionSystem system = tangled_system(seed);
    std::vector<Lit> leaves = system.inputs;
    std::vector<Lit> roots = std::exchange(system.constraints, {});
    roots.push_back(system.properties[0].target);
    for (const Latch& latch : system.latches) {
      leaves.push_back(latch.current);
      roots.push_back(latch.next);
    }
    Effort effort;
    const GateCnf cnf(system.aig, leaves, roots, /*eliminate=*/seed % 8 != 0, effort);
    const StateGraph graph(system);
    for (const StateGraph::Step& step : graph.steps()) {
      std::vector<bool> values(cnf.size());
      for (const Lit leaf : leaves) values[cnf.image(leaf).var()] = step.holds(leaf);
      ASSERT_NO_FATAL_FAILURE(expect_function(cnf, static_cast<Var>(leaves.size() + 1), values));
      for (const Lit root : roots)
        ASSERT_EQ(values[cnf.image(root).var()] != cnf.image(root).negated(), step.holds(root));
    }
  }
}

TEST(Interpolation, HasItsDefiningImplications) {
  constexpr int kPartitions = 4;
  constexpr std::size_t kWidth = 14;
  int checked = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Effort effort;
    ProofLog log;
    Solver solver(effort, &log);
    // Partition p has the variables of blocks p and p + 1. The last variable is a selector.
    std::vector<Lit> variables = open_variables(solver, (kPartitions + 1) * kWidth + 1);
    const Lit selector = variables.back();
    Aig aig;
    std::vector<VariableScope> scopes(1);
    for (std::size_t i = 0; i + 1 < variables.size(); ++i) {
      scopes.push_back({std::min(static_cast<int>(i / kWidth), kPartitions - 1), aig.make_leaf()});
    }
    scopes.push_back({-1, kNoLit});
    std::vector<Lit> partitions(kPartitions, kTrue);
    for (int p = 0; p < kPartitions; ++p) {
      log.set_partition(p);
      for (int i = 0; i < 78; ++i) {
        std::vector<Lit> clause = pick(random, std::span(variables).subspan(p * kWidth, 2 * kWidth),
                                       random.below(100) == 0 ? 1 : 3);
        partitions[p] = aig.make_and(partitions[p], aig.make_or(clause));
        if (random.coin()) clause.push_back(~selector);
        solver.add_clause(clause);
      }
      solver.solve(pick(random, std::span(variables).first(2 * kWidth), 3));
    }
    if (solver.solve({&selector, 1}) == Answer::sat) continue;
    const Label interpolant = sequence_interpolant(log, solver.conclusion(), scopes, aig, effort);
    ReferenceSolver reference(aig);
    ASSERT_EQ(interpolant.at(0), kTrue);
    ASSERT_FALSE(reference.is_satisfiable(std::vector{interpolant.at(kPartitions)}));
    for (int p = 0; p < kPartitions; ++p) {
      const Lit before = interpolant.at(p);
      ASSERT_FALSE(
          reference.is_satisfiable(std::vector{before, partitions[p], ~interpolant.at(p + 1)}))
          << "seed " << seed;
      const std::vector<bool> support = aig.cone({&before, 1});
      for (std::size_t i = 0; i + 1 < variables.size(); ++i) {
        ASSERT_TRUE(!support[variables[i].var()] || static_cast<int>(i / kWidth) == p)
            << "seed " << seed;
      }
    }
    ++checked;
  }
  EXPECT_GT(checked, 100);
}

}  // namespace
}  // namespace kavy::test
