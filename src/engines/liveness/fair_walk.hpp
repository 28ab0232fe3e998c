#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "circuit/simulator.hpp"
#include "circuit/unroller.hpp"
#include "engines/liveness/run_tree.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {

/// Looks for a lasso by random walks, which go far deeper than BMC. A solver that looks one step
/// further picks each step, so that constraints hold and the missing justice signals come up. A
/// walk that meets nothing new for a while goes back to where it last did.
class FairWalk {
 public:
  FairWalk(const TransitionSystem& system, std::size_t property, std::uint64_t seed,
           Effort& effort);

  /// Starts new walks until one closes a fair loop.
  Counterexample search();

 private:
  static constexpr int kLookahead = 2;

  /// The next steps from a state, or from the initial states.
  struct Window {
    Window(const TransitionSystem& system, Unroller::Start start, Effort& effort);

    Unroller unroller;
    CircuitSolver solver;
    std::vector<Lit> state;
    /// Of all its steps, the first step's first.
    std::vector<Lit> inputs;
  };

  /// Calm walks find their way back, wild ones get far.
  struct Temper {
    /// How many inputs are drawn anew in each step.
    std::size_t changes;
    /// One step in so many aims at the most overdue signal.
    std::size_t leisure;
  };

  std::optional<Counterexample> walk();
  Temper draw_temper();
  bool step(RunTree& tree, Temper temper);
  void follow_plan(const Window& window, RunTree& tree);
  std::vector<Lit> draw_wishes(Window& window, Lit overdue, std::size_t changes);
  bool plan(Window& window, std::vector<Lit> facts, std::vector<Lit> wishes);

  const TransitionSystem& system_;
  std::vector<Lit> signals_;
  Random random_;
  Effort& effort_;
  Simulator simulator_;
  Window first_;
  Window later_;
};

}  // namespace kavy
