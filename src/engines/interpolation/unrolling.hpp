#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "engines/trace/trace.hpp"

#include "sat/interpolation.hpp"

namespace kavy {

/// A sequence interpolant. Its Aig has the latches as its first nodes, numbered as in the Encoding.
struct Interpolants {
  Aig aig;
  Label sequence;

  /// I_j, over the state of step j.
  Lit at(int j) const { return sequence.at(j); }
};

/// The one incremental, proof-logging unrolling of a trace that serves BMC, the search for a SEL
/// and interpolation. Partition j is step j: its lemmas, its gates, and the equalities that give
/// the latches of step j + 1 their values. Selectors switch steps and levels of lemmas on.
class Unrolling {
 public:
  /// A hard query logs this much in a quarter of a minute, and would go on until memory runs out.
  static constexpr std::size_t kRoomForProof = std::size_t{160} << 20;

  explicit Unrolling(const Trace& trace, std::size_t room_for_proof = kRoomForProof);

  /// Catches up with the trace, and aims at Bad in step N + 1, where N is `size`.
  void prepare(Level size);
  Level size() const { return size_; }

  /// Solves the characteristic formula of `sel` with Bad. It is unsat when `sel` is a SEL, and
  /// (0, 1) gives the BMC query. With a deadline, it also gives up once the proof is out of room.
  Answer solve(Sel sel, Ticks deadline = kNever);

  /// Frees a proof that is out of room. Queries go on, but until the size changes there may be
  /// nothing to interpolate.
  void drop_oversized_proof();
  bool has_proof() const { return has_proof_; }

  /// After unsat: the best SEL that the refutation also shows.
  Sel sel_of_core() const;
  /// After unsat, even if later queries were not: the interpolants of the last refutation.
  Interpolants interpolate() const;
  /// After sat for (0, 1).
  Counterexample counterexample() const;

 private:
  struct StepCopy {
    /// Switches on the step's constraints and its link to the next step.
    Lit selector;
    /// For each variable of the encoding: its copy, or 0.
    std::vector<Var> copies;
  };
  struct Loaded {
    Level level = 0;
    int steps = 0;
  };

  void start_over();
  void add_step();
  void look_from(int first_step);
  void load_lemmas(Level level);
  Lit new_variable(VariableScope scope);
  Lit level_selector(Level level);
  Lit load(Lit lit, int step);
  void define(Var var, int step);
  Lit copy_of(Lit lit, int step) const {
    return Lit(steps_[step].copies[lit.var()], lit.negated());
  }
  void add_clause(int step, std::span<const Lit> clause, Lit selector);

  const Trace& trace_;
  const Encoding& encoding_;
  Effort& effort_;
  std::size_t room_for_proof_;
  bool has_proof_ = true;
  Level size_ = -1;
  int first_step_ = 0;
  std::unique_ptr<ProofLog> log_;
  std::unique_ptr<Solver> solver_;
  std::vector<VariableScope> scopes_;
  std::vector<StepCopy> steps_;
  std::vector<Lit> level_selectors_;
  Lit goal_;
  std::unordered_map<const Lemma*, Loaded> loaded_;
  std::size_t lemma_copies_ = 0;
  ClauseId refutation_ = 0;
};

}  // namespace kavy
