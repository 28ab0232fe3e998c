#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engines/engine.hpp"
#include "sat/gate_cnf.hpp"
#include "support/techniques.hpp"

namespace kavy {

/// What lemmas may mention.
enum class Vocabulary : std::uint8_t {
  latches,
  /// Also gates that read no input (Dureja et al., "IC3 with Internal Signals").
  internal_signals
};

/// One step of a system, cut to the cone of `bad`, as CNF. The latches are variables 1, 2, ...,
/// and the inputs follow them. It never changes, so engines share it.
class Encoding {
 public:
  Encoding(const TransitionSystem& system, Lit bad, Vocabulary vocabulary,
           const Techniques& techniques, Effort& effort, std::span<const Lit> lemmas = {});
  explicit Encoding(const Job& job, Vocabulary vocabulary = Vocabulary::latches)
      : Encoding(job.system, job.bad, vocabulary, job.techniques, job.effort, job.lemmas) {}

  const GateCnf& cnf() const { return *cnf_; }
  Lit bad() const { return bad_; }
  std::span<const Lit> constraints() const { return constraints_; }
  /// What a query may assume of a step: the constraints and the lemmas. Lifting needs only the
  /// constraints, since a run that keeps those keeps the lemmas.
  std::span<const Lit> premises() const { return premises_; }

  Var latch_count() const { return latch_count_; }
  bool is_latch(Var var) const { return var >= 1 && var <= latch_count_; }
  bool is_input(Var var) const { return var > latch_count_ && var <= positions_.size(); }
  /// Whether lemmas may mention the variable.
  bool is_state(Var var) const { return states_[var].next != kNoLit; }
  /// State variables are below this.
  Var state_bound() const { return state_bound_; }

  /// The value of a state literal one step later.
  Lit next(Lit lit) const { return states_[lit.var()].next ^ lit.negated(); }
  bool is_false_initially(Lit lit) const {
    return states_[lit.var()].reset == (kFalse ^ lit.negated());
  }
  bool meets_init(std::span<const Lit> cube) const;
  /// The initial states.
  Cube init() const;

  /// Translate cubes between state variables and the system's signals.
  Cube to_signals(std::span<const Lit> cube) const;
  std::optional<Cube> from_signals(std::span<const Lit> cube) const;

  /// A run of no steps yet, from an initial state that agrees with the latches in `cube`.
  Counterexample start_run(std::span<const Lit> cube) const;
  void extend_run(Counterexample& run, std::span<const Lit> true_inputs) const;

 private:
  struct State {
    Lit signal = kNoLit;
    Lit next = kNoLit;
    /// A constant, or kNoLit for a free value.
    Lit reset = kNoLit;
  };

  std::vector<State> internal_states(Aig& aig, std::span<const State> latches,
                                     Effort& effort) const;

  const TransitionSystem& system_;
  std::optional<GateCnf> cnf_;
  Lit bad_;
  std::vector<Lit> constraints_;
  std::vector<Lit> premises_;
  Var latch_count_ = 0;
  Var state_bound_ = 1;
  /// For variable v, at v - 1: its place among the system's latches or inputs.
  std::vector<std::size_t> positions_;
  std::vector<State> states_;
};

}  // namespace kavy
