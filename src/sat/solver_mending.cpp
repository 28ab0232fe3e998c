// How the Solver finds a model by mending the last one.
#include <algorithm>
#include <stdexcept>

#include "sat/solver.hpp"

namespace kavy {

void Solver::mend_models() {
  last_model_.emplace(effort_);
  last_model_->resize(variable_count());
}

void Solver::adopt_trail() {
  for (; adopted_ < trail_size_; ++adopted_) {
    if (trail_[adopted_].var() != activation_.var()) last_model_->adopt(trail_[adopted_]);
  }
}

/// Satisfies a clause that the last model has lost. False if there is none.
bool Solver::decide_to_mend(std::span<const Lit> temporary) {
  adopt_trail();
  std::span<const Lit> unmet = last_model_->mend(values_.data());
  const auto is_kept = [&](Lit lit) { return last_model_->is_true(lit); };
  if (unmet.empty() && std::ranges::none_of(temporary, is_kept)) unmet = temporary;
  if (unmet.empty()) return false;
  // As under saved phases, the variables of recent conflicts keep their values longest.
  const auto rank = [&](Lit lit) { return std::pair(queue_.last_bump(lit.var()), lit); };
  Lit choice = kNoLit;
  for (const Lit lit : unmet) {
    if (value(lit) == Truth::open && (choice == kNoLit || rank(lit) < rank(choice))) choice = lit;
  }
  if (choice == kNoLit) throw std::logic_error("propagation has missed a conflict");
  level_starts_.push_back(trail_size_);
  assign(choice, kNoClause);
  return true;
}

}  // namespace kavy
