#include "engines/interpolation/interpolant_blocker.hpp"

#include <stdexcept>

#include "circuit/cone.hpp"
#include "engines/interpolation/reasons.hpp"

namespace kavy {
namespace {

Ticks budget_for_extension(const Job& job) {
  constexpr Ticks kLeast = 10 * kTicksPerMillisecond;
  constexpr Ticks kShareOfEffort = 50;
  if (!job.techniques.has(Technique::whole_interpolants)) return 0;
  if (!job.techniques.has(Technique::interpolants_on_demand)) return kNever / 2;
  return kLeast + job.effort.spent() / kShareOfEffort;
}

std::vector<Lit> sorted_conjuncts(const Aig& aig, Lit root, Effort& effort) {
  std::vector<Lit> parts = conjuncts(aig, {root});
  effort.spend(10 * parts.size());
  return sorted(std::move(parts));
}

bool is_cube(const Aig& aig, const std::vector<Lit>& parts) {
  return std::ranges::none_of(parts, [&](Lit lit) { return aig.is_gate(lit.var()); }) &&
         std::ranges::adjacent_find(parts, {}, &Lit::var) == parts.end();
}

template <class Model>
Justifier::State state_of(const Model& model) {
  return [&model](Lit latch) { return model.is_true(latch); };
}

/// Finds states of one frame that make a signal of the interpolants true.
class FrameSearch {
 public:
  FrameSearch(const Trace& trace, Level level, const Aig& aig)
      : trace_(trace), level_(level), circuit_(aig), solver_(circuit_, trace.job().effort) {}

  Answer find(Lit signal, Ticks deadline) {
    for (; seen_ < trace_.arrivals().size(); ++seen_) {
      const Arrival& arrival = trace_.arrivals()[seen_];
      if (arrival.from < level_ && level_ <= arrival.to && arrival.lemma->is_alive())
        solver_.add_clause(negated(arrival.lemma->cube));
    }
    solver_.focus({&signal, 1});
    return solver_.solve({&signal, 1}, {}, deadline);
  }

  Justifier::State state() const { return state_of(solver_); }

 private:
  const Trace& trace_;
  Level level_;
  AigCnf circuit_;
  ConeSolver<AigCnf> solver_;
  std::size_t seen_ = 0;
};

}  // namespace

InterpolantBlocker::InterpolantBlocker(PdrCore& core, Sel sel, const Unrolling& unrolling,
                                       Ticks deadline)
    : core_(core),
      effort_(core.trace.job().effort),
      goals_(core.trace, sel, unrolling),
      deadline_(deadline),
      budget_(budget_for_extension(core.trace.job())),
      // Where the top frame is strong enough already, CTGs only lead the trace along a counter.
      ctg_effort_{sel.level + 1 < core.trace.top() ? 3 : 0} {}

bool InterpolantBlocker::pdr_block(int j) {
  if (j + 1 == core_.trace.top()) return block_bad(j);
  if (budget_ == 0 || goals_.interpolant(j) == kTrue || goals_.outside_frame(j) == kFalse)
    return true;
  const Ticks end = effort_.spent() + budget_;
  const bool is_done = block_in_full(j, std::min(end, deadline_));
  budget_ = is_done && end > effort_.spent() ? end - effort_.spent() : 0;
  return !is_late();
}

/// One conjunct at a time, since most are small, and many are clauses that need no solver.
bool InterpolantBlocker::block_in_full(int j, Ticks deadline) {
  const Level level = goals_.level_of(j);
  Aig& aig = goals_.aig();
  FrameSearch search(core_.trace, level, aig);
  for (const Lit part : sorted_conjuncts(aig, goals_.interpolant(j), effort_)) {
    if (effort_.spent() >= deadline) return false;
    const std::vector<Lit> cube = sorted_conjuncts(aig, ~part, effort_);
    const bool is_clause = is_cube(aig, cube);
    if (is_clause && (core_.trace.excluded_at(cube, level) || learn_if_blocked(cube, level)))
      continue;
    // States of F_j need no blocking, but telling them apart costs, and is seldom necessary.
    for (bool spares_frame = is_clause;;) {
      const Lit target = spares_frame ? aig.make_and(~part, goals_.outside_frame(j)) : ~part;
      const Answer answer = search.find(target, deadline);
      if (answer == Answer::unsat) break;
      if (effort_.spent() >= deadline) return false;
      const Cube states = goals_.justify(target, search.state()).value();
      if (spares_frame) {
        block_violation(states, j);
      } else {
        spares_frame = !learn_if_blocked(states, level);
      }
    }
  }
  return true;
}

bool InterpolantBlocker::block_bad(int j) {
  Trace& trace = core_.trace;
  const Level top = trace.top();
  const Lit bad = trace.encoding().bad();
  bool needs_interpolant = false;
  for (int count = 0; !is_late(); ++count) {
    FrameSolver& solver = trace.solver(top);
    solver.focus({&bad, 1});
    if (solver.solve({&bad, 1}) == Answer::unsat) return true;
    if (needs_interpolant) {
      block_violation(goals_.violation(j, state_of(solver)).value(), j);
      continue;
    }
    // Lifting ignores proved lemmas, so it can take in states that the refutation says nothing of.
    const Cube cube = core_.lifter.to_signal(solver, bad).states;
    if (trace.encoding().meets_init(cube) || !block_predecessors(cube, j)) {
      needs_interpolant = true;
    } else if (top == 1 && count < kMostVerbatimCubes) {
      trace.add(cube, top);
    } else if (count == 0) {
      learn_every_reason(core_, cube, top);
    } else {
      core_.generalizer.learn(cube, top, {});
    }
  }
  return false;
}

bool InterpolantBlocker::learn_if_blocked(const Cube& cube, Level level) {
  if (core_.trace.encoding().meets_init(cube) || !core_.induction.holds(level - 1, cube))
    return false;
  core_.generalizer.learn(cube, level, ctg_effort_);
  return true;
}

/// Makes the cube inductive relative to the frame below that of P_j, by blocking what P_(j-1)
/// excludes. False if a predecessor is not among that, or at the deadline.
bool InterpolantBlocker::block_predecessors(const Cube& cube, int j) {
  while (!core_.induction.holds(goals_.level_of(j) - 1, cube)) {
    if (j == goals_.first() || is_late()) return false;
    const std::optional<Cube> before = goals_.violation(j - 1, state_of(core_.induction.model()));
    if (!before) return false;
    block_violation(*before, j - 1);
  }
  return true;
}

/// For states that violate P_j. All their predecessors violate P_(j-1).
void InterpolantBlocker::block_violation(const Cube& cube, int j) {
  if (block_predecessors(cube, j)) {
    core_.generalizer.learn(cube, goals_.level_of(j), ctg_effort_);
  } else if (!is_late()) {
    throw std::logic_error("an interpolant excludes a successor of the frame before it");
  }
}

}  // namespace kavy
