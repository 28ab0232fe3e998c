#include "engines/liveness/shoal_search.hpp"

#include <gtest/gtest.h>

#include <array>

#include "circuit/liveness.hpp"
#include "evidence/checker.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"

namespace kavy::test {
namespace {

TEST(ShoalSearch, AgreesWithExplicitStateSearch) {
  int lassos = 0;
  int proofs_with_several_shoals = 0;
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    const TransitionSystem system =
        random_system(seed, {.safety = 0, .liveness = 1, .most_latches = 6});
    Effort effort;
    const auto found = ShoalSearch(system, 0, {}, effort).run();
    const auto* lasso = std::get_if<Counterexample>(&found);
    ASSERT_EQ(lasso != nullptr, StateGraph(system).has_fair_lasso(system.properties[0].justice));
    if (lasso != nullptr) {
      ++lassos;
      ASSERT_EQ(check_counterexample(system, 0, *lasso, effort), std::nullopt);
    } else {
      const auto& [k, proof] = std::get<LapBound>(found);
      proofs_with_several_shoals += k > 1 ? 1 : 0;
      ASSERT_EQ(check_proof(k_liveness(system, 0, k), std::array{std::size_t{0}}, proof, effort),
                std::nullopt);
    }
  }
  EXPECT_GT(lassos, 100);
  EXPECT_GT(proofs_with_several_shoals, 10);
}

}  // namespace
}  // namespace kavy::test
