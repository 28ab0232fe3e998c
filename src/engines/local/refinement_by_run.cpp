#include "engines/local/refinement_by_run.hpp"

#include <stdexcept>
#include <utility>

#include "circuit/simulator.hpp"

namespace kavy {
namespace {

/// A run of the visible part, and that of the whole system with the same inputs.
class Comparison {
 public:
  Comparison(const Job& job, const Counterexample& run, const Visibility& visible)
      : system_(job.system),
        effort_(job.effort),
        run_(run),
        visible_(visible),
        whole_(system_, 1, effort_),
        part_(system_, 1, effort_) {}

  /// Takes the next step in both.
  void step() {
    const bool is_first = steps_.empty();
    const std::vector<bool>& given = run_.inputs[steps_.size()];
    std::vector<bool> state = is_first ? first_state_of_part() : part_.next_state();
    auto stand_in = given.begin() + std::ssize(system_.inputs);
    const std::vector<bool>& inputs = whole_run_.inputs.emplace_back(given.begin(), stand_in);
    for (std::size_t i = 0; i < state.size(); ++i) {
      if (!visible_[i]) state[i] = *stand_in++;
    }
    if (is_first) whole_run_.initial_state = after_reset(state);
    whole_.load(is_first ? whole_run_.initial_state : whole_.next_state(), inputs);
    part_.load(state, inputs);
    whole_.evaluate();
    part_.evaluate();
    record_values();
  }

  /// In the last step of the whole system.
  bool is_true(Lit signal) const { return whole_.is_true(signal); }
  const Counterexample& whole_run() const { return whole_run_; }

  /// Reveals the hidden latches that make these signals differ in the last step.
  void reveal_causes(std::vector<Lit> signals, Visibility& refined) const {
    for (auto step = steps_.rbegin(); step != steps_.rend() && !signals.empty(); ++step) {
      const std::vector<bool> blamed = causes(*step, std::exchange(signals, {}));
      for (std::size_t i = 0; i < system_.latches.size(); ++i) {
        if (!blamed[system_.latches[i].current.var()]) continue;
        if (visible_[i]) signals.push_back(system_.latches[i].next);
        refined[i] = true;
      }
    }
  }

 private:
  /// By variable.
  struct Step {
    std::vector<bool> in_whole;
    std::vector<bool> in_part;
  };

  std::vector<bool> first_state_of_part() const {
    std::vector<bool> state;
    auto value = run_.initial_state.begin();
    for (std::size_t i = 0; i < system_.latches.size(); ++i)
      state.push_back(visible_[i] && *value++);
    return state;
  }

  std::vector<bool> after_reset(std::vector<bool> state) const {
    for (std::size_t i = 0; i < state.size(); ++i) {
      if (!system_.latches[i].has_free_reset()) state[i] = system_.latches[i].reset == kTrue;
    }
    return state;
  }

  void record_values() {
    Step& step = steps_.emplace_back();
    for (Var var = 0; var < system_.aig.size(); ++var) {
      step.in_whole.push_back(whole_.is_true(Lit(var)));
      step.in_part.push_back(part_.is_true(Lit(var)));
    }
    effort_.spend(system_.aig.size());
  }

  /// A gate that differs is blamed on the operands that differ in the same way.
  std::vector<bool> causes(const Step& step, const std::vector<Lit>& signals) const {
    const Aig& aig = system_.aig;
    std::vector<bool> blamed(aig.size());
    for (const Lit signal : signals) blamed[signal.var()] = true;
    for (auto gate = static_cast<Var>(aig.size()); gate-- > 1;) {
      if (!blamed[gate] || !aig.is_gate(gate)) continue;
      for (const Lit operand : {aig.left(gate), aig.right(gate)}) {
        const auto follows_gate = [&](const std::vector<bool>& values) {
          return (values[operand.var()] != operand.negated()) == values[gate];
        };
        if (follows_gate(step.in_whole) && follows_gate(step.in_part)) blamed[operand.var()] = true;
      }
    }
    effort_.spend(aig.size() / 4);
    return blamed;
  }

  const TransitionSystem& system_;
  Effort& effort_;
  const Counterexample& run_;
  const Visibility& visible_;
  Simulator whole_;
  Simulator part_;
  Counterexample whole_run_;
  std::vector<Step> steps_;
};

}  // namespace

std::optional<Counterexample> refine_by_run(const Job& job, const Counterexample& run,
                                            Visibility& visible) {
  const TransitionSystem& system = job.system;
  const Visibility before = visible;
  Comparison comparison(job, run, before);
  // What the part keeps true, and the whole system does not.
  std::vector<Lit> broken;
  for (int step = 0; step <= run.depth() && broken.empty() && visible == before; ++step) {
    comparison.step();
    for (std::size_t i = 0; i < system.constraints.size(); ++i) {
      if (comparison.is_true(system.constraints[i])) continue;
      const std::size_t place = system.latches.size() + i;
      if (before[place]) broken.push_back(system.constraints[i]);
      visible[place] = true;
    }
    if (step == run.depth() && !comparison.is_true(job.bad)) broken.push_back(job.bad);
  }
  if (broken.empty() && visible == before) return comparison.whole_run();
  comparison.reveal_causes(std::move(broken), visible);
  if (visible == before) throw std::logic_error("a run of the visible part does not fail");
  return std::nullopt;
}

}  // namespace kavy
