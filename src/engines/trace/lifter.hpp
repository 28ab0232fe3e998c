#pragma once

#include <span>

#include "engines/trace/induction.hpp"
#include "support/random.hpp"

namespace kavy {

/// States that all take the same step under the same inputs.
struct Step {
  /// Sorted.
  Cube states;
  /// The other inputs are false.
  std::vector<Lit> true_inputs;
};

/// Widens the one state of a model to a cube, by unsatisfiable cores.
class Lifter {
 public:
  Lifter(const Trace& trace, const Induction& induction);

  /// States that, with the model's inputs, meet the constraints and make `goal` true.
  Step to_signal(const FrameSolver& model, Lit goal);
  /// The same for reaching `successor` in one step.
  Step into(const FrameSolver& model, const Cube& successor);

 private:
  Step lift(const FrameSolver& model, std::vector<Lit> goals);

  const Job& job_;
  const Encoding& encoding_;
  const Induction& induction_;
  FrameSolver solver_;
  Random random_;
};

}  // namespace kavy
