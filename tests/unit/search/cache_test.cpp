#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <map>
#include <numeric>

#include "cache/houdini.hpp"
#include "cache/identity.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"
#include "search/cached_search.hpp"

namespace kavy {
namespace {

namespace fs = std::filesystem;

/// Every third latch has no name, like the state of an assertion.
class PlainDesign final : public Design {
 public:
  explicit PlainDesign(TransitionSystem system) : system_(std::move(system)) {
    for (std::size_t i = 0; i < system_.inputs.size(); ++i)
      signals_.push_back({"in" + std::to_string(i), Signal::Role::input, {system_.inputs[i]}});
    for (std::size_t i = 0; i < system_.latches.size(); ++i) {
      const Latch& latch = system_.latches[i];
      if (i % 3 == 2) continue;
      signals_.push_back({"q" + std::to_string(i), Signal::Role::state, {latch.current}});
      if (i % 3 == 1)
        signals_.push_back({"d" + std::to_string(i), Signal::Role::wire, {latch.next}});
    }
  }

  const TransitionSystem& system() const override { return system_; }
  const std::vector<Signal>& signals() const override { return signals_; }
  std::string write_witness(std::size_t, const Counterexample&) const override { return {}; }
  Flaw check_witness(std::string_view, const std::string&, Effort&) const override {
    return "none";
  }

 private:
  TransitionSystem system_;
  std::vector<Signal> signals_;
};

TransitionSystem edited(TransitionSystem system, Random& random) {
  const auto any = [&] {
    return Lit(static_cast<Var>(random.below(system.aig.size())), random.coin());
  };
  const auto changed = [&](Lit signal) {
    const Lit condition = system.aig.make_and(any(), any());
    return system.aig.make_xor(signal, condition);
  };
  Latch& latch = system.latches[random.below(system.latches.size())];
  Property& property = system.properties[random.below(system.properties.size())];
  switch (random.below(7)) {
    case 0:
      latch.next = changed(latch.next);
      break;
    case 1:
      latch.reset = latch.reset == kFalse ? kTrue : latch.current;
      break;
    case 2:
      (property.justice.empty() ? property.target : property.justice[0]) = any();
      break;
    case 3:
      system.constraints.empty() ? system.constraints.push_back(any())
                                 : system.constraints.pop_back();
      break;
    case 4:
      random.shuffle(system.properties);
      break;
    case 5:
      random.shuffle(system.latches);
      break;
    default:
      latch.next = system.aig.make_or(latch.next, system.add_input());
  }
  return system;
}

class Cache : public testing::Test {
 protected:
  void TearDown() override { fs::remove_all(root_); }

  /// Holds each verdict against the explicit states, and each proof and trace against the checker.
  std::map<Reuse, int> decide_all(const TransitionSystem& system, const std::string& cache) {
    const auto design = std::make_shared<PlainDesign>(system);
    std::vector<std::size_t> properties(system.properties.size());
    std::iota(properties.begin(), properties.end(), 0);
    Options options;
    options.threads = 1;
    if (!cache.empty()) options.cache_directory = root_ / cache;
    std::vector<Outcome> outcomes;
    decide_with_cache(design, properties, options, Limits(options), {},
                      [&](const auto&, const Outcome& outcome) { outcomes.push_back(outcome); });
    EXPECT_EQ(outcomes.size(), properties.size());

    const test::StateGraph graph(system);
    std::map<Reuse, int> counts;
    Effort effort;
    for (const Outcome& outcome : outcomes) {
      const Property& property = system.properties[outcome.property];
      const bool is_reached = property.kind == PropertyKind::liveness
                                  ? graph.has_fair_lasso(property.justice)
                                  : graph.shortest_depth(property.target).has_value();
      const bool is_cover = property.kind == PropertyKind::cover;
      EXPECT_EQ(outcome.verdict, is_reached ? (is_cover ? Verdict::covered : Verdict::unsafe)
                                            : (is_cover ? Verdict::unreachable : Verdict::safe));
      const Flaw flaw =
          outcome.counterexample
              ? check_counterexample(system, outcome.property, *outcome.counterexample, effort)
          : outcome.ranking ? check_liveness_proof(system, *outcome.ranking, effort)
          : outcome.proof   ? check_proof(system, {&outcome.property, 1}, *outcome.proof, effort)
                            : "no evidence";
      EXPECT_EQ(flaw, std::nullopt);
      ++counts[outcome.reused];
    }
    return counts;
  }

  fs::path only_file(const std::string& cache) const {
    return fs::directory_iterator(root_ / cache)->path();
  }

  fs::path root_ = fs::temp_directory_path() / ("kavy-cache-test-" + std::to_string(getpid()));
};

TEST_F(Cache, RandomEditsKeepTheVerdictsOfExplicitSearch) {
  const char* const wanted = std::getenv("KAVY_RANDOM_EDITS");
  const int edits = wanted != nullptr ? std::atoi(wanted) : 40;
  std::map<Reuse, int> after_edits;
  for (int seed = 0; seed < edits && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const test::SystemShape shape{1 + seed % 3, seed % 2, seed % 4 == 0 ? 1 : 0, true, 6};
    const TransitionSystem before = test::random_system(seed, shape);
    const TransitionSystem after = edited(before, random);
    fs::remove_all(root_);
    decide_all(before, "own");
    std::map<Reuse, int> unchanged = decide_all(before, "own");
    EXPECT_EQ(unchanged[Reuse::nothing] + unchanged[Reuse::lemmas], 0);

    fs::copy(root_ / "own", root_ / "truncated");
    fs::resize_file(only_file("truncated"), random.below(fs::file_size(only_file("truncated"))));
    decide_all(seed % 2 == 0 ? before : after, "truncated");

    // Under this design's own name, or the file would not even be opened.
    decide_all(test::random_system(seed + 1'000'000, shape), "foreign");
    fs::rename(only_file("foreign"), root_ / "foreign" / only_file("own").filename());
    decide_all(before, "foreign");

    decide_all(after, "");
    for (const auto& [reuse, count] : decide_all(after, "own")) after_edits[reuse] += count;
  }
  for (const Reuse reuse : {Reuse::nothing, Reuse::trace, Reuse::proof}) {
    EXPECT_GT(after_edits[reuse], 0);
  }
}

TEST(CacheMatching, KeysComeFirstAndNeighboursAfter) {
  const std::vector<cache::Keys> before = {{1, 0, 0}, {2, 0, 0}, {0, 7, 0}, {0, 7, 0}, {3, 0, 0}};
  const std::vector<cache::Keys> now = {{0, 7, 0}, {0, 7, 0}, {1, 0, 0}, {9, 0, 0}};
  EXPECT_EQ(cache::match(before, now), (std::vector<std::size_t>{2, 3, 0, 1, cache::kUnmatched}));
}

TEST(CacheHoudini, DropsWhatLeansOnALostLemma) {
  TransitionSystem system;
  const Lit input = system.add_input();
  for (const Lit reset : {kFalse, kFalse, kFalse, kFalse, kTrue}) system.add_latch(reset);
  std::vector<Latch>& latches = system.latches;
  latches[0].next = input;
  latches[1].next = latches[0].current;
  latches[2].next = latches[3].current;
  latches[3].next = latches[2].current;
  const Proof proof(system);
  std::vector<Lit> candidates;
  for (const Lit latch : proof.latches) candidates.push_back(~latch);
  Effort effort;
  EXPECT_EQ(
      cache::inductive_subset(system, proof, {}, candidates, cache::Sifting::thorough, effort),
      (std::vector{candidates[2], candidates[3]}));
}

}  // namespace
}  // namespace kavy
