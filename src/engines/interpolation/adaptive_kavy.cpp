#include <algorithm>

#include "engines/interpolation/kavy.hpp"
#include "engines/interpolation/sel.hpp"

namespace kavy {
namespace {

/// Extends the trace by one frame at a time, in turns between PDR and interpolation.
///
/// Interpolation lives on an allowance: a grant to start with, and then a share of what PDR
/// spends. The share rises when it finishes a frame that PDR was slow on, and falls when PDR
/// finishes one that it had tried.
class Extender {
 public:
  explicit Extender(PdrCore& core)
      : core_(core), effort_(core.trace.job().effort), unrolling_(core.trace) {}

  /// Makes the top frame safe, or returns a counterexample.
  std::optional<Counterexample> extend() {
    sel_.reset();
    bool has_interpolated = false;
    for (Ticks turn = kFirstTurn;; turn += turn / 2) {
      if (allowance_ >= static_cast<double>(wanted_)) {
        has_interpolated = true;
        const Extension extension = interpolation_turn();
        if (extension == Extension::refuted) return unrolling_.counterexample();
        if (extension == Extension::done) {
          if (turn > kFirstTurn) share_ = std::min(kLargestShare, share_ * 1.5);

          return std::nullopt;
        }
      }
      const Extension extension = pdr_turn(turn);
      if (extension == Extension::refuted) return core_.blocker.counterexample();
      if (extension == Extension::done) {
        if (has_interpolated) share_ = std::max(kSmallestShare, share_ / 1.3);
        return std::nullopt;
      }
    }
  }

  /// The SEL of the last extension, if interpolation made it.
  std::optional<Sel> sel() const { return sel_; }

 private:
  static constexpr Ticks kFirstTurn = 5 * kTicksPerMillisecond;
  static constexpr double kSmallestShare = 0.1;
  static constexpr double kLargestShare = 2;

  Extension pdr_turn(Ticks length) {
    const Ticks start = effort_.spent();
    const Extension extension = core_.blocker.pdr_block(start + length);
    allowance_ += share_ * static_cast<double>(effort_.spent() - start);
    return extension;
  }

  Extension interpolation_turn() {
    const Ticks start = effort_.spent();
    const Extension extension = interpolate(start + static_cast<Ticks>(allowance_));
    const Ticks cost = effort_.spent() - start;
    allowance_ -= static_cast<double>(cost);
    // A turn that is too short is wasted, so the next waits until it can be longer.
    wanted_ = extension == Extension::done ? cost : cost + cost / 2;
    return extension;
  }

  Extension interpolate(Ticks deadline) {
    unrolling_.prepare(core_.trace.top() - 1);
    const Answer bmc = unrolling_.solve({0, 1}, deadline);
    if (bmc != Answer::unsat) return bmc == Answer::sat ? Extension::refuted : Extension::postponed;
    core_.trace.job().safe_depth.raise(core_.trace.top());
    const Sel sel = core_guided_sel(unrolling_, deadline);
    if (!kavy_extend(core_, sel, unrolling_.interpolate(), deadline)) return Extension::postponed;
    sel_ = sel;
    return Extension::done;
  }

  PdrCore& core_;
  Effort& effort_;
  Unrolling unrolling_;
  std::optional<Sel> sel_;
  double allowance_ = 20 * kTicksPerMillisecond;
  double share_ = 0.5;
  Ticks wanted_ = 0;
};

/// A deep trace may be counting along with a counter, because that was the first reason at hand
/// why Bad is not reached yet. A short, fresh run looks for a reason that does without the
/// variables of the top frame (after the conjecture rule of Govind et al., CAV 2020).
std::optional<Convergence> second_opinion(const Trace& trace) {
  constexpr Level kFirstDepth = 8;
  constexpr Ticks kLeastBudget = 2 * kTicksPerMillisecond;
  constexpr Ticks kShareOfEffort = 16;
  const Level depth = trace.top();
  if (depth < kFirstDepth || (depth & (depth - 1)) != 0 ||
      !trace.job().techniques.has(Technique::second_opinion))
    return std::nullopt;
  const Ticks now = trace.job().effort.spent();
  const Ticks deadline = now + kLeastBudget + now / kShareOfEffort;
  PdrCore fresh(trace.job(), trace.encoding());
  std::vector<bool> relied_on(trace.encoding().state_bound());
  for (const Lemma* lemma : trace.lemmas_at(depth)) {
    for (const Lit lit : lemma->cube) relied_on[lit.var()] = true;
  }
  fresh.blocker.conjecture_without(std::move(relied_on));
  while (fresh.trace.top() < depth && fresh.blocker.pdr_block(deadline) == Extension::done) {
    if (const std::optional<Level> closed = fresh.open_frame()) return fresh.convergence(*closed);
  }
  return std::nullopt;
}

}  // namespace

Finding adaptive_kavy(const Job& job, const Encoding& encoding) {
  PdrCore core(job, encoding);
  if (core.blocker.pdr_block() == Extension::refuted) return core.blocker.counterexample();
  core.report();
  Extender extender(core);
  while (core.may_go_deeper()) {
    if (const std::optional<Level> closed = core.open_frame()) return core.convergence(*closed);
    if (std::optional<Counterexample> run = extender.extend()) return std::move(*run);
    core.report(extender.sel());
    if (std::optional<Convergence> other = second_opinion(core.trace)) return std::move(*other);
  }
  return {};
}

}  // namespace kavy
