// What the Solver learns from conflicts: new clauses, and cores.
#include <algorithm>

#include "sat/solver.hpp"

namespace kavy {
namespace {

/// Bounds the recursion of clause minimisation.
constexpr int kMaxMinimiseDepth = 100;

}  // namespace

/// Leaves the clause in clause_, its asserting literal first.
void Solver::derive_first_uip(ClauseRef conflict) {
  clause_.assign(1, kNoLit);
  std::size_t position = trail_size_;
  int unresolved = 0;
  for (ClauseRef reason = conflict;;) {
    arena_.mark_used(reason);
    log_premise(reason);
    for (const Lit lit : arena_.literals(reason)) {
      Variable& variable = variables_[lit.var()];
      if (variable.seen || variable.level == 0) continue;
      variable.seen = true;
      marked_.push_back(lit.var());
      if (variable.level == level()) {
        ++unresolved;
      } else {
        clause_.push_back(lit);
      }
    }
    while (!variables_[trail_[--position].var()].seen) {
    }
    if (--unresolved == 0) break;
    reason = variables_[trail_[position].var()].reason;
  }
  clause_[0] = ~trail_[position];

  if (variables_[activation_.var()].seen) std::erase(marked_, activation_.var());
  queue_.bump(marked_);
  minimise_learnt();
  effort_.spend(20 + 4 * marked_.size());
  variables_[activation_.var()].seen = false;
  clear_marks();
}

void Solver::minimise_learnt() {
  const auto is_redundant = [&](Lit lit) { return is_implied(lit.var(), 0); };
  clause_.erase(std::remove_if(clause_.begin() + 1, clause_.end(), is_redundant), clause_.end());
}

/// Whether the variable's value follows from those of the other literals of the learnt clause.
bool Solver::is_implied(Var var, int depth) {
  Variable& variable = variables_[var];
  if (variable.level == 0 || (depth > 0 && variable.seen)) return true;
  if (variable.reason == kNoClause || variable.poisoned || depth > kMaxMinimiseDepth) return false;
  const bool implied = std::ranges::all_of(arena_.literals(variable.reason), [&](Lit lit) {
    return lit.var() == var || is_implied(lit.var(), depth + 1);
  });
  if (implied) log_premise(variable.reason);
  if (depth > 0) {
    variable.seen = implied;
    variable.poisoned = !implied;
    marked_.push_back(var);
  }
  return implied;
}

/// The number of decision levels in the clause. The assumptions count as one.
unsigned Solver::glue_of_learnt() {
  const auto assumed = static_cast<std::uint32_t>(assumptions_.size());
  glue_levels_.clear();
  for (const Lit lit : clause_) glue_levels_.push_back(std::max(level_of(lit), assumed));
  std::ranges::sort(glue_levels_);
  return static_cast<unsigned>(std::ranges::unique(glue_levels_).begin() - glue_levels_.begin());
}

void Solver::mark_for_core(Lit lit) {
  Variable& variable = variables_[lit.var()];
  if (variable.seen) return;
  variable.seen = true;
  marked_.push_back(lit.var());
}

void Solver::explain_conflict(ClauseRef conflict) {
  if (log_ != nullptr) log_->use(arena_.id(conflict));
  for (const Lit lit : arena_.literals(conflict)) mark_for_core(lit);
  collect_core();
}

/// Follows the marked variables back to the assumptions that imply their values.
void Solver::collect_core() {
  // NOLINTNEXTLINE(modernize-loop-convert): marked_ grows in the loop
  for (std::size_t i = 0; i < marked_.size(); ++i) {
    const Var var = marked_[i];
    const Variable& variable = variables_[var];
    if (variable.level == 0) {
      if (log_ != nullptr) log_->use(unit_ids_[var]);
    } else if (variable.reason == kNoClause) {
      core_.push_back(Lit(var, fails(Lit(var))));
    } else {
      if (log_ != nullptr) log_->use(arena_.id(variable.reason));
      for (const Lit lit : arena_.literals(variable.reason)) mark_for_core(lit);
    }
  }
  effort_.spend(10 + marked_.size());
  clear_marks();
  std::erase(core_, activation_);
  clause_.clear();
  for (const Lit lit : core_) {
    variables_[lit.var()].in_core = true;
    clause_.push_back(~lit);
  }
  if (log_ != nullptr) conclusion_ = log_->add_derived(clause_);
}

void Solver::log_premise(ClauseRef ref) {
  if (log_ == nullptr) return;
  log_->use(arena_.id(ref));
  for (const Lit lit : arena_.literals(ref)) {
    if (fails(lit) && level_of(lit) == 0) log_->use(unit_ids_[lit.var()]);
  }
}

/// Logs what is left of a clause without its literals that are false at the root.
ClauseId Solver::log_root_consequence(ClauseRef ref, std::span<const Lit> consequence) {
  if (log_ == nullptr) return 0;
  log_premise(ref);
  return log_->add_derived(consequence);
}

void Solver::clear_marks() {
  for (const Var var : marked_) variables_[var].seen = variables_[var].poisoned = false;
  marked_.clear();
}

}  // namespace kavy
