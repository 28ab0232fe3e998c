#include "sat/solver.hpp"

#include <algorithm>

namespace kavy {
namespace {

/// The search restarts when its recent clauses are worse than usual, as in Glucose.
constexpr unsigned kRestartInterval = 30;
constexpr double kRestartMargin = 1.1;
/// After so many conflicts, a query is better off with the usual decisions.
constexpr int kConflictsWhileMending = 4;

}  // namespace

Solver::Solver(Effort& effort, ProofLog* log) : effort_(effort), log_(log) {
  reserve_variables(1);
  values_[kFalse.code()] = Truth::no;
  values_[kTrue.code()] = Truth::yes;
  in_domain_[0] = 1;
}

void Solver::reserve_variables(std::size_t count) {
  if (count <= variable_count()) return;
  values_.resize(2 * variable_count());
  values_.resize(2 * count, Truth::outside);
  values_.resize(2 * count + 2, Truth::open);
  variables_.resize(count + 1);
  watches_.resize(2 * count + 2);
  trail_.resize(count + 1);
  in_domain_.resize(count + 1);
  queue_.resize(count + 1);
  if (last_model_) last_model_->resize(count);
  if (log_ != nullptr) unit_ids_.resize(count + 1);
  activation_ = Lit(static_cast<Var>(count));
}

void Solver::widen_domain(Var var) {
  if (last_model_) last_model_->wake(var);
  in_domain_[var] = 1;
  domain_.push_back(var);
  queue_is_stale_ = true;
  const Lit lit(var);
  if (value(lit) == Truth::outside) values_[lit.code()] = values_[(~lit).code()] = Truth::open;
}

void Solver::shrink_domain(std::size_t size) {
  backtrack(0);
  for (std::size_t i = size; i < domain_.size(); ++i) {
    const Lit lit(domain_[i]);
    in_domain_[lit.var()] = 0;
    if (value(lit) == Truth::open) values_[lit.code()] = values_[(~lit).code()] = Truth::outside;
  }
  domain_.resize(size);
  queue_is_stale_ = true;
}

Answer Solver::solve(std::span<const Lit> assumptions, std::span<const Lit> temporary,
                     Ticks deadline) {
  backtrack(0);
  for (const Lit lit : core_) variables_[lit.var()].in_core = false;
  core_.clear();
  assumptions_.clear();
  if (!temporary.empty() && normalise(temporary)) {
    if (clause_.empty()) return Answer::unsat;
    clause_.push_back(~activation_);
    temporaries_.push_back(attach(clause_, 0, 0));
    assumptions_.push_back(activation_);
  }
  assumptions_.insert(assumptions_.end(), assumptions.begin(), assumptions.end());
  const Answer answer = search(temporary, deadline);
  drop_temporaries();
  return answer;
}

Answer Solver::search(std::span<const Lit> temporary, Ticks deadline) {
  unsigned conflicts_since_restart = 0;
  int patience = last_model_ ? kConflictsWhileMending : 0;
  if (wants_tidying()) tidy();
  while (true) {
    if (level() == 0) propagate_at_root();
    if (contradictory_) return Answer::unsat;
    const ClauseRef conflict = propagate<false>();
    if (conflict != kNoClause) {
      if (level() <= assumptions_.size()) {
        explain_conflict(conflict);
        return Answer::unsat;
      }
      refresh_queue();
      learn_from(conflict);
      ++conflicts_since_restart;
      if (patience > 0) --patience;
      const bool is_log_full = log_ != nullptr && log_->is_full();
      if (effort_.spent() >= deadline || (is_log_full && deadline != kNever))
        return Answer::unknown;
    } else if (level() < assumptions_.size()) {
      if (!assume_next()) return Answer::unsat;
    } else if (conflicts_since_restart >= kRestartInterval &&
               recent_glue_ > kRestartMargin * usual_glue_) {
      conflicts_since_restart = 0;
      backtrack(static_cast<std::uint32_t>(assumptions_.size()));
    } else if (learnt_count_ > 2 * learnt_limit_) {
      tidy();
    } else if (patience > 0 ? !decide_to_mend(temporary) : !decide()) {
      if (last_model_) adopt_trail();
      return Answer::sat;
    }
  }
}

bool Solver::assume_next() {
  const Lit assumption = assumptions_[level()];
  if (fails(assumption)) {
    core_.push_back(assumption);
    mark_for_core(assumption);
    collect_core();
    return false;
  }
  level_starts_.push_back(trail_size_);
  if (!holds(assumption)) assign(assumption, kNoClause);
  return true;
}

void Solver::refresh_queue() {
  if (!queue_is_stale_) return;
  queue_.rebuild(domain_);
  queue_is_stale_ = false;
  effort_.spend(domain_.size() / 2);
}

bool Solver::decide() {
  refresh_queue();
  const Var var = queue_.next([&](Var other) { return value(Lit(other)) == Truth::open; });
  if (var == 0) return false;
  level_starts_.push_back(trail_size_);
  assign(Lit(var, variables_[var].last_negated), kNoClause);
  return true;
}

void Solver::assign_at_root(Lit lit, ClauseId unit) {
  assign(lit, kNoClause);
  if (log_ != nullptr) unit_ids_[lit.var()] = unit;
}

void Solver::backtrack(std::uint32_t target) {
  if (level() <= target) return;
  const std::size_t start = level_starts_[target];
  Truth* const values = values_.data();
  for (const Lit lit : std::span(trail_).subspan(start, trail_size_ - start)) {
    values[lit.code()] = values[(~lit).code()] = Truth::open;
    if (!queue_is_stale_ && lit != activation_) queue_.on_unassign(lit.var());
  }
  trail_size_ = propagated_ = start;
  adopted_ = std::min(adopted_, start);
  level_starts_.resize(target);
}

/// Facts at the root outlive the domain, so there it must be ignored.
template <bool kAtRoot>
ClauseRef Solver::propagate() {
  const Truth* const values = values_.data();
  const auto skips = [values](Lit lit) {
    return kAtRoot ? values[lit.code()] == Truth::yes : values[lit.code()] >= Truth::yes;
  };
  ClauseRef conflict = kNoClause;
  Ticks work = 0;
  while (propagated_ < trail_size_ && conflict == kNoClause) {
    const Lit falsified = ~trail_[propagated_++];
    WatchList& list = watches_[falsified.code()];
    work += 2 + list.size() / 4;
    if (propagated_ < trail_size_)
      __builtin_prefetch(watches_[(~trail_[propagated_]).code()].begin());
    Watch* kept = list.begin();
    const Watch* next = kept;
    const Watch* const end = list.end();
    while (next != end) {
      const Watch watch = *kept++ = *next++;
      if (skips(watch.blocker)) continue;
      Lit other = watch.blocker;
      if (!watch.is_binary()) {
        ++work;
        const std::span<Lit> clause = arena_.literals(watch.tagged_ref);
        other = Lit::from_code(clause[0].code() ^ clause[1].code() ^ falsified.code());
        kept[-1].blocker = other;
        if (skips(other)) continue;
        auto spare = clause.begin() + 2;
        while (spare != clause.end() && values[spare->code()] == Truth::no) ++spare;
        if (spare != clause.end()) {
          clause[0] = other;
          clause[1] = *spare;
          *spare = falsified;
          watches_[clause[1].code()].push_back(*--kept);
          continue;
        }
      }
      if (values[other.code()] == Truth::no) {
        conflict = watch.ref();
        break;
      }
      if constexpr (kAtRoot) {
        assign_at_root(other, log_root_consequence(watch.ref(), {&other, 1}));
      } else {
        assign(other, watch.ref());
        __builtin_prefetch(&watches_[(~other).code()]);
      }
    }
    while (next != end) *kept++ = *next++;
    list.truncate(kept);
  }
  // A domain that outgrows the cache makes each step slower.
  work += work * std::min<Ticks>(domain_.size(), 1 << 17) >> 16;
  work_since_tidied_ += work;
  effort_.spend(work);
  return conflict;
}

void Solver::propagate_at_root() {
  if (contradictory_) return;
  const ClauseRef conflict = propagate<true>();
  if (conflict == kNoClause) return;
  contradictory_ = true;
  conclusion_ = log_root_consequence(conflict, {});
}

void Solver::learn_from(ClauseRef conflict) {
  derive_first_uip(conflict);
  const unsigned glue = glue_of_learnt();
  recent_glue_ += (glue - recent_glue_) / 32;
  usual_glue_ += (glue - usual_glue_) / 2048;
  const ClauseId id = log_ != nullptr ? log_->add_derived(clause_) : 0;
  if (clause_.size() == 1) {
    backtrack(0);
    assign_at_root(clause_[0], id);
    return;
  }
  const auto by_level = [&](Lit lit) { return level_of(lit); };
  std::swap(clause_[1],
            *std::ranges::max_element(clause_.begin() + 1, clause_.end(), {}, by_level));
  backtrack(level_of(clause_[1]));
  const ClauseRef ref = attach(clause_, glue, id);
  if (!temporaries_.empty() && std::ranges::find(clause_, ~activation_) != clause_.end()) {
    temporaries_.push_back(ref);
  } else if (glue > kPreciousGlue) {
    ++learnt_count_;
  }
  assign(clause_[0], ref);
}

}  // namespace kavy
