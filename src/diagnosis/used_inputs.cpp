#include "diagnosis/used_inputs.hpp"

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>

#include "circuit/cone.hpp"

namespace kavy {
namespace {

/// The dearest thing that it takes to force a value.
enum class Price : std::uint8_t { nothing, input, avoided_input };

struct Value {
  bool is_true : 1;
  Price price : 2;
};

class Justifier {
 public:
  Justifier(const TransitionSystem& system, Lit target, Effort& effort)
      : system_(system), target_(target), effort_(effort) {
    const std::vector<bool> cone = cone_of_run(system, target);
    for (Var var = 1; var < cone.size(); ++var) {
      if (cone[var] && system.aig.is_gate(var)) gates_.push_back(var);
    }
  }

  void simulate(const Counterexample& run, std::span<const Lit> avoided) {
    for (std::size_t step = 0; step < run.inputs.size(); ++step) {
      spend_on_step();
      std::vector<Value>& now = values_.emplace_back(system_.aig.size());
      for (std::size_t i = 0; i < system_.inputs.size(); ++i)
        now[system_.inputs[i].var()] = Value{run.inputs[step][i], Price::input};
      for (const Lit input : avoided) now[input.var()].price = Price::avoided_input;
      for (std::size_t i = 0; i < system_.latches.size(); ++i) {
        const Latch& latch = system_.latches[i];
        const Price at_first = latch.reset.is_constant() ? Price::nothing : Price::input;
        now[latch.current.var()] =
            step == 0 ? Value{run.initial_state[i], at_first} : at(latch.next, step - 1);
      }
      for (const Var gate : gates_)
        now[gate] = both(at(system_.aig.left(gate), step), at(system_.aig.right(gate), step));
    }
  }

  UsedInputs trace_back() {
    UsedInputs used{{}, std::vector<std::vector<bool>>(values_.size())};
    std::vector<bool> needed(system_.aig.size());
    needed[target_.var()] = true;
    for (std::size_t step = values_.size(); step-- > 0;) {
      spend_on_step();
      for (const Lit constraint : system_.constraints) needed[constraint.var()] = true;
      for (const Latch& latch : system_.latches) {
        if (step == 0 && latch.has_reset_function())
          needed[latch.current.var()] = needed[latch.reset.var()] = true;
      }
      for (auto gate = gates_.rbegin(); gate != gates_.rend(); ++gate) {
        if (needed[*gate]) justify(*gate, step, needed);
      }
      for (const Lit input : system_.inputs) used.inputs[step].push_back(needed[input.var()]);
      std::vector<bool> before(needed.size());
      for (const Latch& latch : system_.latches) {
        if (step == 0) used.initial_state.push_back(needed[latch.current.var()]);
        if (needed[latch.current.var()]) before[latch.next.var()] = true;
      }
      needed = std::move(before);
    }
    return used;
  }

 private:
  void spend_on_step() {
    effort_.spend(1 + (gates_.size() + system_.inputs.size() + system_.latches.size()) / 2 +
                  system_.aig.size() / 64);
  }

  Value at(Lit lit, std::size_t step) const {
    const Value value = values_[step][lit.var()];
    return Value{value.is_true != lit.negated(), value.price};
  }

  static Value both(Value a, Value b) {
    if (a.is_true != b.is_true) return a.is_true ? b : a;
    return (a.price < b.price) == a.is_true ? b : a;
  }

  /// One false operand explains a false gate.
  void justify(Var gate, std::size_t step, std::vector<bool>& needed) const {
    const Lit left = system_.aig.left(gate);
    const Lit right = system_.aig.right(gate);
    if (values_[step][gate].is_true) {
      needed[left.var()] = needed[right.var()] = true;
      return;
    }
    const auto cost = [&](Lit lit) {
      const Value value = at(lit, step);
      return std::tuple<bool, bool, Price>(+value.is_true, !needed[lit.var()], Price{value.price});
    };
    needed[(cost(right) < cost(left) ? right : left).var()] = true;
  }

  const TransitionSystem& system_;
  Lit target_;
  Effort& effort_;
  std::vector<Var> gates_;
  /// By step and node.
  std::vector<std::vector<Value>> values_;
};

}  // namespace

std::vector<bool> cone_of_run(const TransitionSystem& system, Lit target) {
  std::vector<Lit> roots = {target};
  for (const Latch& latch : system.latches) {
    if (latch.has_reset_function()) roots.push_back(latch.current);
  }
  return cone_of_influence(system, roots);
}

std::optional<UsedInputs> used_inputs(const TransitionSystem& system, Lit target,
                                      const Counterexample& run, std::span<const Lit> avoided,
                                      Effort& effort) {
  constexpr std::size_t kMostValues = std::size_t{32} << 20;
  if (run.inputs.size() * system.aig.size() > kMostValues) return std::nullopt;
  Justifier justifier(system, target, effort);
  justifier.simulate(run, avoided);
  return justifier.trace_back();
}

}  // namespace kavy
