#include "engines/interpolation/kavy.hpp"

#include <gtest/gtest.h>

#include "engines/interpolation/sel.hpp"
#include "oracle/random_system.hpp"
#include "oracle/state_graph.hpp"
#include "support/random.hpp"

namespace kavy::test {
namespace {

using Transition = StateGraph::Step;

/// Runs kAvy's loop by hand, and judges each stage by enumeration.
class Audit {
 public:
  explicit Audit(std::uint64_t seed)
      : system_(random_system(seed, {.reset_functions = false, .most_latches = 8})) {
    job_.techniques.set(Technique::whole_interpolants, seed % 2 == 0);
  }

  /// Adds the SELs that it meets to `sels`.
  void run(std::vector<Sel>& sels) {
    if (core_.blocker.pdr_block() == Extension::refuted) return;
    Unrolling unrolling(core_.trace);
    do {
      unrolling.prepare(core_.trace.top());
      const bool is_extendable = unrolling.solve({0, 1}) == Answer::unsat;
      ASSERT_EQ(is_extendable, is_sel({0, 1}));
      if (!is_extendable) return;
      EXPECT_TRUE(is_sel(unrolling.sel_of_core()));
      EXPECT_EQ(bottom_up_sel(unrolling), maximal_sel());
      unrolling.solve({0, 1});
      const Sel sel = sels.emplace_back(top_down_sel(unrolling));
      ASSERT_EQ(sel, maximal_sel());
      const Interpolants interpolants = unrolling.interpolate();
      expect_sequence_interpolant(interpolants, sel);
      core_.trace.add_frame();
      ASSERT_TRUE(kavy_extend(core_, sel, unrolling));
      expect_safe_trace();
    } while (!core_.pusher.pdr_push());
    expect_safe_trace();
  }

  /// Runs PDR, with a BMC query after each frame. Returns how many of those gave up for their
  /// proof.
  int run_without_room_for_proofs() {
    int given_up = 0;
    Unrolling unrolling(core_.trace, 1);
    while (core_.blocker.pdr_block() == Extension::done) {
      unrolling.prepare(core_.trace.top());
      EXPECT_TRUE(unrolling.has_proof());
      if (unrolling.solve({0, 1}, kNever - 1) == Answer::unknown) {
        ++given_up;
        unrolling.drop_oversized_proof();
        unrolling.prepare(core_.trace.top());
        EXPECT_FALSE(unrolling.has_proof());
      }
      EXPECT_EQ(unrolling.solve({0, 1}), is_sel({0, 1}) ? Answer::unsat : Answer::sat);
      if (core_.open_frame()) break;
    }
    return given_up;
  }

  /// Runs PDR, and after each frame asks for steps into random cubes. Returns how many were known.
  int ask_for_known_steps(Random& random) {
    int known = 0;
    while (core_.blocker.pdr_block() == Extension::done && !core_.open_frame()) {
      for (int i = 0; i < 40; ++i) {
        Cube cube;
        for (Var var = 1; var <= encoding_.latch_count(); ++var) {
          if (random.below(3) == 0) cube.emplace_back(var, random.coin());
        }
        const auto frame = static_cast<Level>(random.below(core_.trace.top() + 1));
        if (!core_.induction.known_steps().find(frame, cube, cube)) continue;
        ++known;
        EXPECT_TRUE(std::ranges::any_of(graph_.steps(), [&](const Transition& step) {
          return in_frame(step.state, frame) && !contains(cube, step.state) &&
                 contains(cube, step.next_state);
        }));
      }
    }
    return known;
  }

  void keep_every_lemma_in_a_frame() { job_.techniques.set(Technique::infinity_frame, false); }

 private:
  bool in_frame(unsigned state, Level level) const {
    if (level == 0) return contains(encoding_.init(), state);
    for (; level <= core_.trace.top(); ++level) {
      for (const Lemma* lemma : core_.trace.lemmas_at(level)) {
        if (contains(lemma->cube, state)) return false;
      }
    }
    return true;
  }

  bool contains(const Cube& cube, unsigned state) const {
    return std::ranges::all_of(encoding_.to_signals(cube), [&](Lit lit) {
      return (((state >> (lit.var() - system_.latches[0].current.var())) & 1) != 0) !=
             lit.negated();
    });
  }

  bool satisfies(const Interpolants& interpolants, int j, unsigned state) const {
    Aig constants;
    AigCopier values(interpolants.aig, constants);
    for (Var var = 1; var <= encoding_.latch_count(); ++var)
      values.bind(Lit(var), kFalse ^ contains({Lit(var)}, state));
    return values.copy(interpolants.at(j)) == kTrue;
  }

  bool is_sel(Sel sel) const {
    std::vector<bool> reached(1U << system_.latches.size(), true);
    for (int j = sel.level - sel.k + 1; j <= core_.trace.top(); ++j) {
      std::vector<bool> next(reached.size());
      for (const Transition& step : graph_.steps()) {
        if (reached[step.state] && in_frame(step.state, std::max(j, sel.level)))
          next[step.next_state] = true;
      }
      reached = next;
    }
    return std::ranges::none_of(graph_.steps(), [&](const Transition& step) {
      return reached[step.state] && step.holds(job_.bad);
    });
  }

  Sel maximal_sel() const {
    Sel sel{core_.trace.top(), 1};
    while (!is_sel({sel.level, sel.level + 1})) --sel.level;
    while (!is_sel(sel)) ++sel.k;
    return sel;
  }

  void expect_sequence_interpolant(const Interpolants& interpolants, Sel sel) const {
    const int first = sel.level - sel.k + 1;
    for (const Transition& step : graph_.steps()) {
      for (int j = first; j <= core_.trace.top(); ++j) {
        if (!in_frame(step.state, std::max(j, sel.level))) continue;
        if (j > first && !satisfies(interpolants, j, step.state)) continue;
        ASSERT_TRUE(satisfies(interpolants, j + 1, step.next_state));
      }
      ASSERT_FALSE(step.holds(job_.bad) &&
                   satisfies(interpolants, core_.trace.top() + 1, step.state));
    }
  }

  void expect_safe_trace() const {
    for (const Transition& step : graph_.steps()) {
      for (Level level = 0; level <= core_.trace.top(); ++level) {
        if (!in_frame(step.state, level)) continue;
        ASSERT_FALSE(step.holds(job_.bad));
        ASSERT_TRUE(in_frame(step.state, level + 1));
        ASSERT_TRUE(in_frame(step.next_state, level + 1));
      }
    }
  }

  TransitionSystem system_;
  StateGraph graph_{system_};
  Effort effort_;
  InvariantPool invariants_;
  SafeDepth safe_depth_;
  Job job_{system_, system_.properties[0].target, effort_, invariants_, safe_depth_};
  Encoding encoding_{system_, job_.bad, Vocabulary::latches, job_.techniques, effort_};
  PdrCore core_{job_, encoding_};
};

TEST(Kavy, FindsTheMaximalSelBothWaysAndKeepsTheTraceInvariants) {
  std::vector<Sel> sels;
  for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Audit(seed).run(sels);
  }
  EXPECT_GT(std::ranges::count_if(sels, [](Sel sel) { return sel.k > 1; }), 20);
}

TEST(Kavy, GoesOnWithoutAProofThatIsOutOfRoom) {
  int dropped = 0;
  for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    dropped += Audit(seed).run_without_room_for_proofs();
  }
  EXPECT_GT(dropped, 5);
}

TEST(KnownSteps, OffersOnlyStepsThatTheFrameStillHas) {
  int known = 0;
  for (std::uint64_t seed = 0; seed < 600 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    Audit audit(seed);
    audit.keep_every_lemma_in_a_frame();
    known += audit.ask_for_known_steps(random);
  }
  EXPECT_GT(known, 300);
}

/// Lifted Bad states can break such lemmas, and then "not Bad" is no interpolant.
TEST(Kavy, AgreesWithExplicitSearchUnderLemmasThatAreNotInductive) {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    TransitionSystem system = random_system(seed, {.reset_functions = false, .most_latches = 7});
    Random random(seed);
    std::vector<Lit> lemmas;
    while (lemmas.size() < 30) {
      Lit cube = kTrue;
      for (const Latch& latch : system.latches) {
        if (random.coin()) cube = system.aig.make_and(cube, latch.current ^ random.coin());
      }
      lemmas.push_back(~cube);
    }
    const StateGraph graph(system);
    std::erase_if(lemmas, [&](Lit lemma) { return graph.shortest_depth(~lemma).has_value(); });
    Effort effort;
    InvariantPool invariants;
    SafeDepth safe_depth;
    Job job{system, system.properties[0].target, effort, invariants, safe_depth};
    job.lemmas = lemmas;
    job.techniques.set(Technique::whole_interpolants, seed % 2 == 0);
    const Finding finding = kavy(job, Encoding(job, Vocabulary::latches), SelSearch::top_down);
    const auto* run = std::get_if<Counterexample>(&finding);
    ASSERT_EQ(run != nullptr ? std::optional(run->depth()) : std::nullopt,
              graph.shortest_depth(job.bad))
        << seed;
  }
}

}  // namespace
}  // namespace kavy::test
