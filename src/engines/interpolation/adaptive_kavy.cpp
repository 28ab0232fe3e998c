#include <algorithm>
#include <utility>

#include "engines/interpolation/kavy.hpp"
#include "engines/interpolation/reasons.hpp"
#include "engines/interpolation/sel.hpp"

namespace kavy {
namespace {

/// Extends the trace by one frame at a time, in turns between PDR and interpolation.
///
/// Interpolation lives on an allowance: a grant to start with, and then a share of what PDR
/// spends. The share rises when it finishes a frame that PDR was slow on, and falls when PDR
/// finishes one that it had tried. It also rises while one frame outlasts all before it.
class Extender {
 public:
  explicit Extender(PdrCore& core)
      : core_(core), effort_(core.trace.job().effort), unrolling_(core.trace) {}

  /// Pushing into a new frame can be far harder than finding a failure there, so this comes first.
  std::optional<Counterexample> glance_ahead() {
    const Ticks start = effort_.spent();
    // That is so in large circuits with short traces.
    const Ticks budget = start / (4 * (core_.trace.top() + 2));
    if (spent_on_glances_ >= budget) return std::nullopt;
    unrolling_.prepare(core_.trace.top());
    const Answer answer = unrolling_.solve({0, 1}, effort_.spent() + budget - spent_on_glances_);
    spent_on_glances_ += effort_.spent() - start;
    if (answer == Answer::sat) return unrolling_.counterexample();
    return std::nullopt;
  }

  /// Makes the top frame safe, or returns a counterexample.
  std::optional<Counterexample> extend() {
    sel_.reset();
    frame_start_ = effort_.spent();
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

  double share() const {
    constexpr Ticks kPatience = 1000 * kTicksPerMillisecond;
    const double stall = static_cast<double>(effort_.spent() - frame_start_) /
                         static_cast<double>(frame_start_ + kPatience);
    return std::clamp(stall, share_, kLargestShare);
  }

  Extension pdr_turn(Ticks length) {
    const Ticks start = effort_.spent();
    const Extension extension = core_.blocker.pdr_block(start + length);
    allowance_ += share() * static_cast<double>(effort_.spent() - start);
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
    // A query that is too hard to interpolate may still find a failure.
    unrolling_.drop_oversized_proof();
    const Answer bmc = unrolling_.solve({0, 1}, deadline);
    if (bmc != Answer::unsat) return bmc == Answer::sat ? Extension::refuted : Extension::postponed;
    core_.trace.job().safe_depth.raise(core_.trace.top());
    if (!unrolling_.has_proof()) return Extension::postponed;
    const Sel sel = core_guided_sel(unrolling_, deadline);
    if (unrolling_.size() == 1 && sel.level == 0 && !std::exchange(is_generalised_, true)) {
      generalise_first_frame(core_);
      return interpolate(deadline);
    }
    if (!kavy_extend(core_, sel, unrolling_, deadline)) return Extension::postponed;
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
  Ticks frame_start_ = 0;
  Ticks spent_on_glances_ = 0;
  bool is_generalised_ = false;
};

}  // namespace

Finding adaptive_kavy(const Job& job, const Encoding& encoding) {
  PdrCore core(job, encoding);
  if (core.blocker.pdr_block() == Extension::refuted) return core.blocker.counterexample();
  core.report();
  Extender extender(core);
  while (core.may_go_deeper()) {
    if (std::optional<Counterexample> run = extender.glance_ahead()) return std::move(*run);
    if (const std::optional<Level> closed = core.open_frame()) return core.convergence(*closed);
    if (std::optional<Counterexample> run = extender.extend()) return std::move(*run);
    core.report(extender.sel());
  }
  return {};
}

}  // namespace kavy
