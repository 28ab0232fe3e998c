// The Solver's clause database: adding, forgetting and compacting.
#include <algorithm>
#include <utility>

#include "sat/solver.hpp"

namespace kavy {
namespace {

constexpr std::size_t kLearntLimitStep = 200;

}  // namespace

/// Copies the clause to clause_ without repeats and false literals. False if it is always true.
bool Solver::normalise(std::span<const Lit> clause) {
  clause_.clear();
  bool needed = true;
  for (const Lit lit : clause) {
    if (fails(lit)) continue;
    Variable& variable = variables_[lit.var()];
    if (holds(lit) || (variable.seen && variable.poisoned != lit.negated())) needed = false;
    if (variable.seen) continue;
    variable.seen = true;
    variable.poisoned = lit.negated();
    clause_.push_back(lit);
  }
  for (const Lit lit : clause_) variables_[lit.var()].seen = variables_[lit.var()].poisoned = false;
  return needed;
}

void Solver::add_clause(std::span<const Lit> clause, Var gate) {
  backtrack(0);
  effort_.spend(6 + clause.size());
  if (contradictory_ || !normalise(clause)) return;
  if (last_model_ && clause_.size() > 1) last_model_->add_clause(clause_, gate);
  ClauseId id = 0;
  if (log_ != nullptr) {
    id = log_->add_given(clause);
    if (clause_.size() < clause.size()) {
      log_->use(id);
      for (const Lit lit : clause) {
        if (fails(lit)) log_->use(unit_ids_[lit.var()]);
      }
      id = log_->add_derived(clause_);
    }
  }
  insert(id);
}

void Solver::insert(ClauseId id) {
  if (clause_.empty()) {
    contradictory_ = true;
    conclusion_ = id;
  } else if (clause_.size() == 1) {
    assign_at_root(clause_[0], id);
    propagate_at_root();
  } else {
    attach(clause_, 0, id);
  }
}

ClauseRef Solver::attach(std::span<const Lit> clause, unsigned glue, ClauseId id) {
  const ClauseRef ref = arena_.add(clause, glue, id);
  const std::uint32_t tagged = clause.size() == 2 ? ref | Watch::kBinary : ref;
  watches_[clause[0].code()].push_back({clause[1], tagged});
  watches_[clause[1].code()].push_back({clause[0], tagged});
  return ref;
}

/// The assignment stays readable: its reasons are never looked at again.
void Solver::drop_temporaries() {
  for (; !temporaries_.empty(); temporaries_.pop_back()) {
    const ClauseRef ref = temporaries_.back();
    const std::span<Lit> clause = arena_.literals(ref);
    watches_[clause[0].code()].erase(ref);
    watches_[clause[1].code()].erase(ref);
    arena_.remove(ref);
  }
  if (fails(activation_)) {
    // Only at the root, and without consequences, as no clause has the positive literal.
    backtrack(0);
    const auto root = std::span(trail_).first(trail_size_);
    const auto place = std::ranges::find(root, ~activation_);
    const auto index = static_cast<std::size_t>(place - root.begin());
    if (index < propagated_) --propagated_;
    adopted_ = std::min(adopted_, index);
    std::shift_left(place, root.end(), 1);
    --trail_size_;
    values_[activation_.code()] = values_[(~activation_).code()] = Truth::open;
  }
}

bool Solver::wants_tidying() const {
  const std::size_t cost = arena_.end() + watches_.size();
  return learnt_count_ > learnt_limit_ || 2 * arena_.wasted() > cost ||
         (trail_size_ > units_when_tidied_ && work_since_tidied_ > 30 * cost);
}

void Solver::forget_learnts() {
  std::vector<ClauseRef> candidates;
  for (ClauseRef ref = 0; ref != arena_.end(); ref = arena_.next(ref)) {
    if (!arena_.is_removed(ref) && arena_.glue(ref) > kPreciousGlue) candidates.push_back(ref);
  }
  std::ranges::stable_sort(candidates, std::greater(), [&](ClauseRef ref) {
    return std::tuple(!arena_.was_used(ref), arena_.glue(ref), arena_.size(ref));
  });
  candidates.resize(candidates.size() * 2 / 3);
  for (const ClauseRef ref : candidates) arena_.remove(ref);
  learnt_limit_ += kLearntLimitStep;
}

/// Rebuilds the database without the clauses that are satisfied or have stopped being useful.
void Solver::tidy() {
  backtrack(0);
  propagate_at_root();
  if (contradictory_) return;
  if (learnt_count_ > learnt_limit_) forget_learnts();
  ClauseArena old = std::exchange(arena_, {});
  for (WatchList& list : watches_) list.truncate(list.begin());
  temporaries_.clear();
  learnt_count_ = 0;
  for (ClauseRef ref = 0; ref != old.end(); ref = old.next(ref)) {
    if (old.is_removed(ref) || !normalise(old.literals(ref))) continue;
    // A proof names whole clauses, so with a log the false literals stay.
    const std::span<const Lit> clause = log_ != nullptr ? old.literals(ref) : std::span(clause_);
    const ClauseRef moved = attach(clause, old.glue(ref), old.id(ref));
    if (std::ranges::find(clause, ~activation_) != clause.end()) {
      temporaries_.push_back(moved);
    } else if (old.glue(ref) > kPreciousGlue) {
      ++learnt_count_;
    }
  }
  units_when_tidied_ = trail_size_;
  work_since_tidied_ = 0;
  effort_.spend(old.end() + watches_.size() / 4);
}

}  // namespace kavy
