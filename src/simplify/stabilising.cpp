#include "simplify/stabilising.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "circuit/cone.hpp"
#include "circuit/liveness.hpp"
#include "circuit/unroller.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {
namespace {

/// Reasons about three consecutive steps somewhere in a fair run.
class Stabiliser {
 public:
  Stabiliser(const TransitionSystem& system, std::size_t property, Effort& effort)
      : system_(system),
        effort_(effort),
        deadline_(effort.spent() + kBudget),
        signals_(recurring_signals(system, property)),
        steps_(system, Unroller::Start::anywhere, effort),
        solver_(steps_.aig(), BackendKind::light, effort),
        stabilised_(without_stabilising(system, property)) {
    for (const Lit constraint : system.constraints) require(constraint);
  }

  Stabilised run() {
    // Facts about other latches would prove nothing, and every fact makes the ranking longer.
    const std::vector<bool> matters = cone_of_influence(system_, signals_);
    for (std::size_t known = ~std::size_t{0}; known != facts_.size();) {
      known = facts_.size();
      for (const Latch& latch : system_.latches) {
        if (effort_.spent() >= deadline_) break;
        if (!matters[latch.current.var()]) continue;
        study(latch.current, latch.next);
        study(~latch.current, ~latch.next);
      }
    }
    for (Lit& signal : signals_) signal = result_.aig.make_and(signal, settled_);
    result_.properties[0].justice = signals_;
    return std::move(stabilised_);
  }

 private:
  static constexpr Ticks kBudget = 300 * kTicksPerMillisecond;

  using Kind = Stabilised::Fact::Kind;

  void study(Lit now, Lit next) {
    const Lit rises = steps_.aig().make_and(~steps_.at(now, 1), steps_.at(now, 2));
    if (permanent_.contains(now) || !is_impossible(rises, late_)) return;
    Aig& aig = steps_.aig();
    if (steady_.insert(now.var()).second) {
      facts_.push_back({Kind::steady, now, next});
      settled_ = result_.aig.make_and(settled_, result_.aig.make_equal(now, next));
      for (const int step : {0, 1})
        late_ = aig.make_and(late_, aig.make_equal(steps_.at(now, step), steps_.at(next, step)));
    }
    if (!lasting_.contains(now)) {
      const auto needs_it = [&](Lit signal) {
        return is_impossible(aig.make_and(steps_.at(signal, 1), ~steps_.at(now, 1)), late_);
      };
      const std::size_t signal = std::ranges::find_if(signals_, needs_it) - signals_.begin();
      if (signal == signals_.size()) return;
      facts_.push_back({Kind::lasting, now, next, signal});
      lasting_.insert(now);
      settled_ = result_.aig.make_and(settled_, now);
      late_ = aig.make_and(late_, steps_.at(now, 0));
    }
    // True in the end, and unable to rise even early on: so true from step 1.
    if (is_impossible(rises, kTrue)) {
      permanent_.insert(now);
      facts_.push_back({Kind::permanent, now, next});
      result_.constraints.push_back(next);
      require(next);
    }
  }

  void require(Lit constraint) {
    for (const int step : {0, 1, 2}) solver_.require(steps_.at(constraint, step));
  }

  bool is_impossible(Lit event, Lit given) {
    return solver_.solve(std::array{given, event}, deadline_) == Answer::unsat;
  }

  const TransitionSystem& system_;
  Effort& effort_;
  Ticks deadline_;
  std::vector<Lit> signals_;
  Unroller steps_;
  CircuitSolver solver_;
  Stabilised stabilised_;
  TransitionSystem& result_ = stabilised_.system;
  std::vector<Stabilised::Fact>& facts_ = stabilised_.facts;
  /// Latches that stop changing; literals that end up true; and those that are true from step 1.
  std::set<Var> steady_;
  std::set<Lit> lasting_;
  std::set<Lit> permanent_;
  /// All that holds from some step on: in `result_`, and over the three steps.
  Lit settled_ = kTrue;
  Lit late_ = kTrue;
};

}  // namespace

Stabilised without_stabilising(const TransitionSystem& system, std::size_t property) {
  Property only = system.properties[property];
  only.justice = recurring_signals(system, property);
  return {{system.aig, system.inputs, system.latches, system.constraints, {}, {std::move(only)}},
          property,
          system.constraints.size()};
}

Stabilised stabilise(const TransitionSystem& system, std::size_t property, Effort& effort) {
  return Stabiliser(system, property, effort).run();
}

}  // namespace kavy
