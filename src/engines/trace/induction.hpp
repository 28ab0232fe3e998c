#pragma once

#include <vector>

#include "engines/trace/known_steps.hpp"
#include "engines/trace/trace.hpp"

namespace kavy {

/// The queries of relative induction on a trace, and the order of literals that guides them.
class Induction {
 public:
  explicit Induction(Trace& trace);

  /// Whether F_frame, the negated cube and one step imply the negated cube.
  bool holds(Level frame, const Cube& cube);
  /// The same for a cube whose last literals are those that the core should favour. `same_cone`
  /// says that the last query on this frame was about a similar cube, whose cone will do.
  bool holds_in_order(Level frame, const Cube& cube, bool same_cone);
  /// Whether F_frame has no predecessor of the cube at all.
  bool has_no_predecessor(Level frame, const Cube& cube);

  /// After a query that held: the part of its cube that was needed, still apart from Init.
  Cube core(const Cube& cube) const;
  /// After a query that failed: the predecessor and its inputs.
  const FrameSolver& model() const { return *solver_; }
  /// The same state in the form of Lemma::obstacle.
  std::vector<bool> obstacle() const;

  KnownSteps& known_steps() { return known_steps_; }

  /// Puts the literals first that recent lemmas have had.
  void sort_by_activity(Cube& cube) const;
  void reward(const Cube& cube);

 private:
  /// About the cube that is in `clause_`.
  bool query(Level frame, bool same_cone, bool assume_lemma);

  Trace& trace_;
  const Encoding& encoding_;
  KnownSteps known_steps_;
  FrameSolver* solver_ = nullptr;
  std::vector<Lit> assumptions_;
  std::vector<Lit> clause_;
  std::vector<double> activity_;
  double reward_ = 1;
};

}  // namespace kavy
