#pragma once

#include <span>

#include "engines/trace/causes.hpp"
#include "engines/trace/induction.hpp"

namespace kavy {

/// States that all take the same step under the same inputs.
struct Step {
  /// Sorted.
  Cube states;
  /// The other inputs are false.
  std::vector<Lit> true_inputs;
};

/// Widens the one state of a model to a cube: to its causes, and then to an unsatisfiable core.
class Lifter {
 public:
  Lifter(const Trace& trace, const Induction& induction);

  /// States that, with the model's inputs, meet the constraints and make `goal` true.
  Step to_signal(const FrameSolver& model, Lit goal);
  /// The same for reaching `successor` in one step.
  Step into(const FrameSolver& model, const Cube& successor);
  /// The states of such a step, with no time spent on the core.
  Cube quickly_into(const FrameSolver& model, const Cube& successor);

 private:
  std::vector<Lit> goals_for(const Cube& successor) const;
  Step lift(const FrameSolver& model, std::vector<Lit> goals, bool takes_core);
  void shrink_to_core(Cube& states, std::vector<Lit> inputs, const std::vector<Lit>& goals);

  const Job& job_;
  const Encoding& encoding_;
  const Induction& induction_;
  FrameSolver solver_;
  Causes causes_;
};

}  // namespace kavy
