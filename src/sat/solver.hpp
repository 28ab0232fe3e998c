#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "sat/answer.hpp"
#include "sat/clause_arena.hpp"
#include "sat/decision_queue.hpp"
#include "sat/last_model.hpp"
#include "sat/proof_log.hpp"
#include "sat/truth.hpp"
#include "sat/watch_list.hpp"

namespace kavy {

/// A CDCL solver for millions of small queries on one large formula.
///
/// A query sees only the variables of the *domain*: a clause with a variable outside it counts as
/// satisfied. That is exact when the variables outside are gates that nothing inside depends on.
/// Variable 0 is the constant false. After Interrupted, the solver may only be destroyed.
class Solver {
 public:
  /// With a `log`, the solver records its resolution steps there.
  explicit Solver(Effort& effort, ProofLog* log = nullptr);

  void stop_logging() { log_ = nullptr; }

  /// Makes easy queries start from the last model. Must come before any clause.
  void mend_models();

  /// New variables start outside the domain.
  void reserve_variables(std::size_t count);
  std::size_t variable_count() const { return activation_.var(); }

  /// `gate`, unless 0, is a variable that this and other clauses define from lower ones.
  void add_clause(std::span<const Lit> clause, Var gate = 0);
  void add_clause(std::initializer_list<Lit> clause) { add_clause({clause.begin(), clause.end()}); }

  /// Adds a variable that is not in the domain yet.
  void widen_domain(Var var);
  /// Keeps the `size` variables that were added first.
  void shrink_domain(std::size_t size);
  bool in_domain(Var var) const { return in_domain_[var] != 0; }
  std::span<const Var> domain() const { return domain_; }

  /// `temporary`, unless empty, is a clause that holds for this query alone. All variables must be
  /// in the domain. Cores favour early assumptions. A query with a `deadline` gives up when the
  /// effort reaches it, or when the log is full.
  Answer solve(std::span<const Lit> assumptions, std::span<const Lit> temporary = {},
               Ticks deadline = kNever);

  /// After sat, until the next change. Outside the domain, a literal may be neither.
  bool is_true(Lit lit) const {
    return last_model_ ? last_model_->is_true(lit) && value(lit) != Truth::outside : holds(lit);
  }
  bool is_false(Lit lit) const { return is_true(~lit); }
  /// After unsat: the assumptions that are contradictory together.
  std::span<const Lit> core() const { return core_; }
  bool in_core(Lit assumption) const { return variables_[assumption.var()].in_core; }
  /// After unsat, with a log: the clause that negates the core.
  ClauseId conclusion() const { return conclusion_; }

  /// Ends the life of the last model.
  void return_to_root() { backtrack(0); }

 private:
  /// Learnt clauses over this few decision levels are kept for good.
  static constexpr unsigned kPreciousGlue = 2;

  struct Variable {
    ClauseRef reason = kNoClause;
    std::uint32_t level : 28 = 0;
    bool seen : 1 = false;
    bool poisoned : 1 = false;
    bool in_core : 1 = false;
    bool last_negated : 1 = true;
  };

  Truth value(Lit lit) const { return values_[lit.code()]; }
  bool holds(Lit lit) const { return value(lit) == Truth::yes; }
  bool fails(Lit lit) const { return value(lit) == Truth::no; }
  std::uint32_t level() const { return static_cast<std::uint32_t>(level_starts_.size()); }
  std::uint32_t level_of(Lit lit) const { return variables_[lit.var()].level; }

  // solver.cpp: the search.
  Answer search(std::span<const Lit> temporary, Ticks deadline);
  bool assume_next();
  void refresh_queue();
  bool decide();
  void backtrack(std::uint32_t target);
  void assign(Lit lit, ClauseRef reason) {
    values_[lit.code()] = Truth::yes;
    values_[(~lit).code()] = Truth::no;
    variables_[lit.var()] = {reason, level(), false, false, false, lit.negated()};
    trail_[trail_size_++] = lit;
  }
  void assign_at_root(Lit lit, ClauseId unit);
  template <bool kAtRoot>
  ClauseRef propagate();
  void propagate_at_root();

  // solver_mending.cpp: models from the last one.
  void adopt_trail();
  bool decide_to_mend(std::span<const Lit> temporary);

  // solver_analysis.cpp: what conflicts teach.
  void learn_from(ClauseRef conflict);
  void derive_first_uip(ClauseRef conflict);
  void minimise_learnt();
  bool is_implied(Var var, int depth);
  unsigned glue_of_learnt();
  void mark_for_core(Lit lit);
  void explain_conflict(ClauseRef conflict);
  void collect_core();
  void log_premise(ClauseRef ref);
  ClauseId log_root_consequence(ClauseRef ref, std::span<const Lit> consequence);
  void clear_marks();

  // solver_clauses.cpp: the clause database.
  void insert(ClauseId id);
  ClauseRef attach(std::span<const Lit> clause, unsigned glue, ClauseId id);
  bool normalise(std::span<const Lit> clause);
  void drop_temporaries();
  bool wants_tidying() const;
  void tidy();
  void forget_learnts();

  Effort& effort_;
  ProofLog* log_;

  std::vector<Truth> values_;
  std::vector<Variable> variables_;
  std::vector<WatchList> watches_;
  std::vector<Lit> trail_;
  std::size_t trail_size_ = 0;
  std::size_t propagated_ = 0;
  std::vector<std::size_t> level_starts_;
  bool contradictory_ = false;

  std::vector<Var> domain_;
  std::vector<std::uint8_t> in_domain_;
  DecisionQueue queue_;
  bool queue_is_stale_ = true;

  std::optional<LastModel> last_model_;
  /// How much of the trail the last model agrees with.
  std::size_t adopted_ = 0;

  ClauseArena arena_;
  /// Guards the temporary clause and all that is learnt from it. It is the highest variable.
  Lit activation_;
  std::vector<ClauseRef> temporaries_;
  std::size_t learnt_count_ = 0;
  std::size_t learnt_limit_ = 2000;
  std::size_t units_when_tidied_ = 0;
  Ticks work_since_tidied_ = 0;

  std::vector<Lit> assumptions_;
  std::vector<Lit> core_;
  std::vector<Lit> clause_;
  std::vector<Var> marked_;
  std::vector<std::uint32_t> glue_levels_;
  double recent_glue_ = 0;
  double usual_glue_ = 0;

  std::vector<ClauseId> unit_ids_;
  ClauseId conclusion_ = 0;
};

}  // namespace kavy
