#include "diagnosis/short_trace.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "diagnosis/trial_runs.hpp"
#include "diagnosis/used_inputs.hpp"

namespace kavy {
namespace {

using Lanes = TrialRuns::Lanes;
constexpr std::size_t kLanes = TrialRuns::kLanes;

/// Lanes `first` and above.
Lanes lanes_from(std::size_t first) { return first >= kLanes ? 0 : ~Lanes{0} << first; }

/// Edits a run, and keeps each edit after which it still reaches the target.
class Editor {
 public:
  using Judge = std::function<bool(const Counterexample&)>;

  /// An edit also needs the consent of `judge`, unless that is empty.
  Editor(const TransitionSystem& system, Lit target, Counterexample run, std::size_t first,
         Judge judge, Effort& effort)
      : system_(system),
        target_(target),
        run_(std::move(run)),
        first_(first),
        judge_(std::move(judge)),
        effort_(effort),
        trials_(system, target, first, effort) {}

  Counterexample edit(Ticks deadline) {
    // A third of the time is kept for the inputs.
    deadline_ = deadline - (deadline - std::min(deadline, effort_.spent())) / 3;
    drop_steps();
    hold_unused_inputs();
    deadline_ = deadline;
    hold_more_inputs();
    // With quieter inputs, more steps may turn out idle.
    while (drop_steps()) hold_more_inputs();
    return std::move(run_);
  }

 private:
  /// An input's value from one change to the next.
  struct Pulse {
    /// Among TrialRuns::inputs().
    std::size_t input;
    std::size_t begin;
    std::size_t end;
    /// What it has before.
    bool rest;
  };

  bool has_time() const { return effort_.spent() < deadline_; }
  std::size_t steps() const { return run_.inputs.size(); }

  bool adopt(Counterexample edited) {
    effort_.spend(steps() * (4 + system_.inputs.size() / 256));
    if (judge_ && !judge_(edited)) return false;
    run_ = std::move(edited);
    return true;
  }

  /// Long stretches first. A design's transactions can have any length, so short ones are all
  /// tried.
  bool drop_steps() {
    constexpr std::size_t kEveryLengthBelow = 24;
    const std::size_t at_first = steps();
    for (std::size_t before = 0; before != steps();) {
      before = steps();
      for (std::size_t length = steps() - 1; length > 0 && has_time();) {
        while (drop_stretch(length)) continue;
        length = length > kEveryLengthBelow ? length * 2 / 3 : length - 1;
      }
    }
    return steps() < at_first;
  }

  /// Each lane leaves out `length` steps at a place of its own.
  bool drop_stretch(std::size_t length) {
    if (steps() <= first_ + length) return false;
    const std::size_t kept = steps() - length;
    const std::size_t stride = std::max<std::size_t>(1, std::min(length / 4, kept / kLanes));
    for (std::size_t base = 0; base < kept && has_time(); base += stride * kLanes) {
      const auto hits = trials_.run(run_.initial_state, kept, [&](std::size_t step, auto values) {
        const Lanes early = lanes_from(step < base ? 0 : (step - base) / stride + 1);
        for (std::size_t i = 0; i < values.size(); ++i) {
          const std::size_t input = trials_.inputs()[i];
          values[i] = (TrialRuns::all_if(run_.inputs[step][input]) & early) |
                      (TrialRuns::all_if(run_.inputs[step + length][input]) & ~early);
        }
      });
      for (std::size_t lane = 0; lane < kLanes && has_time(); ++lane) {
        if (hits[lane] == TrialRuns::kMissed) continue;
        Counterexample edited = run_;
        const auto begin = edited.inputs.begin() + std::min(base + lane * stride, kept);
        edited.inputs.erase(begin, begin + length);
        edited.inputs.resize(hits[lane] + 1);
        if (adopt(std::move(edited))) return true;
      }
    }
    return false;
  }

  /// An input keeps the last value that was used, and has the first such from the start.
  void hold_unused_inputs() {
    const std::optional<UsedInputs> used = used_inputs(system_, target_, run_, {}, effort_);
    if (!used) return;
    Counterexample edited = run_;
    for (std::size_t i = 0; i < system_.latches.size(); ++i) {
      if (system_.latches[i].has_free_reset() && !used->initial_state[i])
        edited.initial_state[i] = false;
    }
    for (std::size_t input = 0; input < system_.inputs.size(); ++input) {
      std::size_t first_use = 0;
      while (first_use < steps() && !used->inputs[first_use][input]) ++first_use;
      bool value = first_use < steps() && run_.inputs[first_use][input];
      for (std::size_t step = 0; step < steps(); ++step) {
        if (used->inputs[step][input]) value = run_.inputs[step][input];
        edited.inputs[step][input] = value;
      }
    }
    adopt(std::move(edited));
  }

  /// Tries each input at 0 throughout, and then without each of its pulses.
  void hold_more_inputs() {
    for (const bool whole : {true, false}) {
      const std::vector<Pulse> pulses = find_pulses(whole);
      for (std::span rest(pulses); !rest.empty() && has_time();)
        rest = rest.subspan(flatten(rest.first(std::min(rest.size(), kLanes))));
    }
  }

  std::vector<Pulse> find_pulses(bool whole) const {
    std::vector<Pulse> pulses;
    for (std::size_t i = 0; i < trials_.inputs().size(); ++i) {
      const auto at = [&](std::size_t step) { return run_.inputs[step][trials_.inputs()[i]]; };
      const bool rest = !whole && at(0);
      for (std::size_t begin = 0, end = 0; begin < steps(); begin = end + 1) {
        for (end = begin; end < steps() && at(end) != rest;) ++end;
        if (end == begin) continue;
        if (whole) end = steps();
        pulses.push_back({i, begin, end, rest});
      }
    }
    return pulses;
  }

  /// Lane k is without pulses 0 to k. Returns how many are settled.
  std::size_t flatten(std::span<const Pulse> pulses) {
    const auto hits = trials_.run(run_.initial_state, steps(), [&](std::size_t step, auto values) {
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = TrialRuns::all_if(run_.inputs[step][trials_.inputs()[i]]);
      for (std::size_t k = 0; k < pulses.size(); ++k) {
        const Pulse& pulse = pulses[k];
        if (step < pulse.begin || step >= pulse.end) continue;
        Lanes& value = values[pulse.input];
        value = pulse.rest ? value | lanes_from(k) : value & ~lanes_from(k);
      }
    });
    std::size_t count = pulses.size();
    while (count > 0 && hits[count - 1] == TrialRuns::kMissed) --count;
    if (count == 0) return 1;
    Counterexample edited = run_;
    edited.inputs.resize(hits[count - 1] + 1);
    for (const Pulse& pulse : pulses.first(count)) {
      for (std::size_t step = pulse.begin; step < std::min(pulse.end, edited.inputs.size()); ++step)
        edited.inputs[step][trials_.inputs()[pulse.input]] = pulse.rest;
    }
    return adopt(std::move(edited)) ? std::min(count + 1, pulses.size()) : 1;
  }

  const TransitionSystem& system_;
  Lit target_;
  Counterexample run_;
  std::size_t first_;
  Judge judge_;
  Effort& effort_;
  TrialRuns trials_;
  Ticks deadline_ = 0;
};

}  // namespace

std::shared_ptr<const Counterexample> short_trace(const Design& design, std::size_t property,
                                                  const Counterexample& run, std::size_t first,
                                                  Ticks deadline, Effort& effort) {
  const TransitionSystem& system = design.system();
  const auto checked = [&](const Counterexample& edited) -> std::shared_ptr<const Counterexample> {
    if (check_counterexample(system, property, edited, effort)) return nullptr;
    return design.confirm(property, std::make_shared<Counterexample>(edited), effort);
  };
  // Where the circuit has more runs than the design, a second try asks the design at each edit.
  for (const Editor::Judge& judge : {Editor::Judge(), Editor::Judge([&](const auto& edited) {
                                       return checked(edited) != nullptr;
                                     })}) {
    if (effort.spent() >= deadline) break;
    const Counterexample edited =
        Editor(system, system.properties[property].target, run, first, judge, effort)
            .edit(deadline);
    if (edited.inputs == run.inputs && edited.initial_state == run.initial_state) break;
    if (auto confirmed = checked(edited)) return confirmed;
  }
  return nullptr;
}

}  // namespace kavy
