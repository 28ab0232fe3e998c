// Monitors against the formal semantics, on random properties and runs.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <map>

#include "formats/verilog/sva/compile.hpp"
#include "formats/verilog/sva/semantics/judge.hpp"
#include "kavy/error.hpp"
#include "sva/monitor_runs.hpp"
#include "sva/random_property.hpp"

namespace kavy::test {
namespace {

using sva::Directive;
using Counts = std::map<std::string, std::size_t>;

std::size_t from_environment(const char* name, std::size_t otherwise) {
  const char* const text = std::getenv(name);
  return text == nullptr ? otherwise : std::strtoull(text, nullptr, 10);
}

struct Run {
  WordRun steps;
  std::optional<std::size_t> loop_start;
};

/// One random assertion, with its monitor for one directive.
class Experiment {
 public:
  Experiment(std::uint64_t seed, bool is_sequence, Directive directive)
      : random_(seed), generator_(words_, random_) {
    sva::Assertion assertion = generator_.assertion(is_sequence);
    assertion.directive = directive;
    Steps steps(words_, true);
    attempts_ = sva::sample(assertion, words_, steps, words_.bit(true));
    design_ = model_;
    shape_.longest_unrolled = random_.coin() ? 1 : 16;
    if (random_.coin()) shape_.most_deterministic_states = 0;
    shape_.most_states = 2000;
  }

  std::string text() const { return to_text(attempts_.property); }
  /// Such a property is not legal, and may fail in an earlier step by annex F than by its monitor.
  bool has_sequence_without_match() {
    sva::Trace trace(design_, attempts_, {}, {}, effort_);
    sva::Satisfaction semantics(trace, 0, effort_);
    const std::function<bool(const sva::Core&)> has_one = [&](const sva::Core& core) {
      using Kind = sva::Core::Kind;
      const bool starts_sequence = core.kind >= Kind::strong && core.a->kind < Kind::strong;
      if (starts_sequence &&
          !semantics.holds({Kind::strong, core.a}, {0, sva::InfiniteWord::Tail::top},
                           {0, sva::Valuation(attempts_.locals.size())}))
        return true;
      return (!starts_sequence && has_one(*core.a)) || (core.b && has_one(*core.b));
    };
    return has_one(*sva::core_property(attempts_.property, attempts_.clocks));
  }

  void compile() { property_ = sva::compile(attempts_, words_, shape_); }

  /// The first step after which some attempt has failed, or for a cover succeeded.
  void compare_on_finite_run(Counts& counts) {
    if (is_liveness()) return;
    const Run run = random_run(10, false);
    sva::Trace trace(design_, attempts_, run.steps, {}, effort_);
    sva::Judge judge(attempts_, trace, effort_);
    std::size_t expected = run.steps.size();
    for (std::size_t first = 0; first < expected; ++first) {
      const auto ends_before = [&](std::size_t end) {
        return attempts_.directive == Directive::cover ? judge.has_succeeded(first, end - 1)
                                                       : judge.has_failed(first, end - 1);
      };
      while (judge.begins(first) && first < expected && ends_before(expected)) --expected;
    }
    const MonitorRuns runs(model_, run.steps, {}, target());
    const std::vector<bool> steps = runs.target_steps();
    const std::size_t found =
        property_ ? std::ranges::find(steps, true) - steps.begin() : runs.longest();
    EXPECT_EQ(found, expected) << "on a finite run";
    ++counts[expected == run.steps.size() ? "finite runs, open" : "finite runs, decided"];
  }

  void compare_on_lasso(Counts& counts) {
    if (attempts_.directive == Directive::cover) return;
    const Run run = random_run(1 + random_.below(7), true);
    sva::Trace trace(design_, attempts_, run.steps, run.loop_start, effort_);
    const MonitorRuns runs(model_, run.steps, run.loop_start, target());
    const bool found = !property_      ? !runs.has_fair_cycle()
                       : is_liveness() ? runs.has_fair_cycle()
                                       : std::ranges::count(runs.target_steps(), true) > 0;
    const auto fails_within = [&](std::size_t laps) {
      sva::Judge judge(attempts_, trace, effort_, laps);
      for (std::size_t first = 0; first < run.steps.size(); ++first) {
        if (judge.begins(first) && judge.fails_in_loop(first)) return true;
      }
      return false;
    };
    // The judge looks only so far ahead, which on rare occasions is too little.
    if (fails_within(3) != found) {
      ++counts["lassos that needed more laps"];
      EXPECT_EQ(found, fails_within(60)) << "on a lasso";
    }
    ++counts[found ? "lassos, failed" : "lassos, passed"];
  }

  void compare_end_points() {
    const NodeId ends = sva::compile_end_points(attempts_, words_, shape_);
    const Run run = random_run(10, false);
    sva::Trace trace(design_, attempts_, run.steps, {}, effort_);
    sva::Judge judge(attempts_, trace, effort_);
    std::vector<bool> expected(run.steps.size());
    for (std::size_t last = 0; last < expected.size(); ++last) {
      for (std::size_t first = 0; first <= last; ++first) {
        if (judge.begins(first) && judge.matches(first, last)) expected[last] = true;
      }
    }
    EXPECT_EQ(MonitorRuns(model_, run.steps, {}, ends).target_steps(), expected);
  }

 private:
  bool is_liveness() const { return property_ && property_->kind == PropertyKind::liveness; }
  NodeId target() const { return property_ ? property_->signals[0] : kNoNode; }

  Run random_run(std::size_t length, bool loops) {
    Run run = {WordRun(length), {}};
    for (const NodeId input : generator_.inputs()) {
      // Some signals are nearly always true, or long sequences would never match.
      const bool is_steady = model_.width(input) == 1 && random_.below(3) == 0;
      for (auto& step : run.steps) {
        step[input].value = is_steady ? std::min<std::size_t>(1, random_.below(8))
                                      : random_.below(1U << model_.width(input));
      }
    }
    if (!loops) return run;
    // An `initial` attempt begins in the first lap if at all, so the loop proper is the second.
    for (std::size_t i = random_.below(length); i < length; ++i) run.steps.push_back(run.steps[i]);
    run.loop_start = length;
    return run;
  }

  Effort effort_;
  WordModel model_;
  WordBuilder words_{model_, effort_};
  Random random_;
  RandomProperty generator_;
  sva::Attempts attempts_;
  /// The model before it had the monitor.
  WordModel design_;
  sva::MonitorShape shape_;
  std::optional<WordProperty> property_;
};

/// Tries seeds until `wanted` of them have been compared in full. `compare` may throw.
template <class Compare>
Counts for_seeds(std::size_t wanted, const Compare& compare) {
  Counts counts;
  std::uint64_t seed = from_environment("KAVY_SEED", 0);
  for (; counts["compared"] < wanted && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(fmt::format("KAVY_SEED={}", seed));
    try {
      compare(seed, counts);
      ++counts["compared"];
    } catch (const InputError& error) {
      ++counts["refused: " + std::string(error.what()).substr(8, 40)];
    } catch (const MonitorRuns::TooMany&) {
      ++counts["too many guesses to try"];
    }
  }
  for (const auto& [what, count] : counts) fmt::print("{:9} {}\n", count, what);
  EXPECT_LT(seed - from_environment("KAVY_SEED", 0), 2 * wanted + 10) << "too many are refused";
  return counts;
}

void agree_as(Directive directive) {
  const std::size_t wanted = from_environment("KAVY_RANDOM_PROPERTIES", 1000);
  Counts counts = for_seeds(wanted, [&](std::uint64_t seed, Counts& seen) {
    Experiment experiment(seed, false, directive);
    SCOPED_TRACE(experiment.text());
    if (experiment.has_sequence_without_match()) throw InputError("random: not legal");
    experiment.compile();
    for (int i = 0; i < 2; ++i) {
      experiment.compare_on_finite_run(seen);
      experiment.compare_on_lasso(seen);
    }
  });
  EXPECT_GT(counts["finite runs, open"], wanted / 10);
  EXPECT_GT(counts["finite runs, decided"], wanted / 10);
}

TEST(Monitor, AgreesWithAnnexFAsAnAssertion) { agree_as(Directive::assertion); }
TEST(Monitor, AgreesWithAnnexFAsAnAssumption) { agree_as(Directive::assumption); }
TEST(Monitor, AgreesWithAnnexFAsACover) { agree_as(Directive::cover); }

TEST(Monitor, AgreesWithAnnexFOnAnElseWithAnotherClock) {
  Counts counts;
  Experiment experiment(105595, false, Directive::assertion);
  experiment.compile();
  for (int i = 0; i < 2; ++i) {
    experiment.compare_on_finite_run(counts);
    experiment.compare_on_lasso(counts);
  }
}

TEST(Monitor, AgreesWithAnnexFOnEndPoints) {
  for_seeds(from_environment("KAVY_RANDOM_PROPERTIES", 1000), [](std::uint64_t seed, Counts&) {
    Experiment experiment(seed, true, Directive::assertion);
    SCOPED_TRACE(experiment.text());
    experiment.compare_end_points();
  });
}

}  // namespace
}  // namespace kavy::test
