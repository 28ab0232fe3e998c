#include "engines/interpolation/unrolling.hpp"

namespace kavy {
namespace {

constexpr VariableScope kSelectorScope{-1, kNoLit};

}  // namespace

Unrolling::Unrolling(const Trace& trace, std::size_t room_for_proof)
    : trace_(trace),
      encoding_(trace.encoding()),
      effort_(trace.job().effort),
      room_for_proof_(room_for_proof) {
  start_over();
}

void Unrolling::start_over() {
  log_ = std::make_unique<ProofLog>(room_for_proof_);
  has_proof_ = true;
  solver_ = std::make_unique<Solver>(effort_, log_.get());
  scopes_.assign(1, kSelectorScope);
  steps_.clear();
  level_selectors_.clear();
  loaded_.clear();
  lemma_copies_ = 0;
  size_ = -1;
  first_step_ = 0;
}

void Unrolling::prepare(Level size) {
  // A lemma that moves up is added again under its new selector, so stale copies pile up.
  std::size_t useful = 1000 + scopes_.size() / 2 + trace_.lemmas_at(kInfinity).size() * (size + 1);
  for (Level level = 1; level <= trace_.top(); ++level)
    useful += trace_.lemmas_at(level).size() * (level + 1);
  const bool lacks_room = !has_proof_ || log_->derived_bytes() > room_for_proof_ / 2;
  if (lemma_copies_ > 2 * useful || (lacks_room && size != size_)) start_over();
  look_from(0);
  while (std::ssize(steps_) < size + 2) add_step();
  if (std::exchange(size_, size) != size) {
    goal_ = new_variable(kSelectorScope);
    const Lit bad = encoding_.bad();
    add_clause(size + 1, {&bad, 1}, goal_);
  }
  for (Level level = 1; level <= trace_.top(); ++level) load_lemmas(level);
  load_lemmas(kInfinity);
}

void Unrolling::add_step() {
  const int step = static_cast<int>(steps_.size());
  steps_.push_back({new_variable(kSelectorScope), std::vector<Var>(encoding_.cnf().size())});
  effort_.spend(encoding_.cnf().size() / 4);
  for (const Lit lit : encoding_.premises()) add_clause(step, {&lit, 1}, steps_[step].selector);
}

void Unrolling::load_lemmas(Level level) {
  const Lit selector = level == kInfinity ? kTrue : level_selector(level);
  const int steps = std::min(level, size_ + 1) + 1;
  for (const Lemma* lemma : trace_.lemmas_at(level)) {
    Loaded& loaded = loaded_[lemma];
    if (loaded.level != level) loaded = {level, 0};
    for (; loaded.steps < steps; ++loaded.steps, ++lemma_copies_) {
      add_clause(loaded.steps, negated(lemma->cube), selector);
    }
    effort_.spend(5);
  }
}

Lit Unrolling::new_variable(VariableScope scope) {
  const auto var = static_cast<Var>(scopes_.size());
  scopes_.push_back(scope);
  if (var >= solver_->variable_count()) solver_->reserve_variables(var + var / 4 + 16);
  solver_->widen_domain(var);
  return Lit(var);
}

Lit Unrolling::level_selector(Level level) {
  while (std::ssize(level_selectors_) <= level)
    level_selectors_.push_back(new_variable(kSelectorScope));
  return level_selectors_[level];
}

void Unrolling::add_clause(int step, std::span<const Lit> clause, Lit selector) {
  std::vector<Lit> copy;
  for (const Lit lit : clause) copy.push_back(load(lit, step));
  if (selector != kTrue) copy.push_back(~selector);
  log_->set_partition(step);
  solver_->add_clause(copy);
}

/// Copies the literal's cone, back to step 0, as far as it is not there yet.
Lit Unrolling::load(Lit lit, int step) {
  const auto is_loaded = [&](Var var, int when) {
    return var == 0 || steps_[when].copies[var] != 0;
  };
  if (is_loaded(lit.var(), step)) return copy_of(lit, step);
  for (std::vector<std::pair<Var, int>> pending = {{lit.var(), step}}; !pending.empty();) {
    const auto [var, when] = pending.back();
    const std::size_t before = pending.size();
    for (const Var operand : encoding_.cnf().operands(var)) {
      if (!is_loaded(operand, when)) pending.emplace_back(operand, when);
    }
    if (encoding_.is_latch(var) && when > 0) {
      const Var next = encoding_.next(Lit(var)).var();
      if (!is_loaded(next, when - 1)) pending.emplace_back(next, when - 1);
    }
    if (pending.size() > before) continue;
    pending.pop_back();
    if (!is_loaded(var, when)) define(var, when);
  }
  return copy_of(lit, step);
}

void Unrolling::define(Var var, int step) {
  const Lit original(var);
  const Lit copy = new_variable({step, encoding_.is_latch(var) ? original : kNoLit});
  steps_[step].copies[var] = copy.var();
  log_->set_partition(step);
  if (!encoding_.is_latch(var)) {
    std::vector<Lit> renamed;
    for_each_clause(encoding_.cnf().clauses(var), [&](std::span<const Lit> clause) {
      renamed.clear();
      for (const Lit lit : clause) renamed.push_back(copy_of(lit, step));
      solver_->add_clause(renamed);
    });
  } else if (step > 0) {
    const Lit next = copy_of(encoding_.next(original), step - 1);
    const Lit link = steps_[step - 1].selector;
    log_->set_partition(step - 1);
    solver_->add_clause({~copy, next, ~link});
    solver_->add_clause({copy, ~next, ~link});
  } else {
    if (encoding_.is_false_initially(original)) solver_->add_clause({~copy, ~level_selector(0)});
    if (encoding_.is_false_initially(~original)) solver_->add_clause({copy, ~level_selector(0)});
  }
}

/// Steps that are switched off cost nothing, as the solver does not see them.
void Unrolling::look_from(int first_step) {
  if (std::exchange(first_step_, first_step) == first_step) return;
  solver_->shrink_domain(0);
  for (Var var = 1; var < scopes_.size(); ++var) {
    const int step = scopes_[var].last_partition;
    if (step < 0 || step >= first_step) solver_->widen_domain(var);
  }
  effort_.spend(scopes_.size());
}

Answer Unrolling::solve(Sel sel, Ticks deadline) {
  look_from(sel.level - sel.k + 1);
  // Late steps and high levels are assumed first, so that cores favour them.
  std::vector<Lit> assumptions = {goal_};
  for (int step = size_ + 1; step > sel.level - sel.k; --step)
    assumptions.push_back(steps_[step].selector);
  for (Level level = trace_.top(); level >= sel.level; --level)
    assumptions.push_back(level_selector(level));
  const Answer answer = solver_->solve(assumptions, {}, deadline);
  if (answer == Answer::unsat) refutation_ = solver_->conclusion();
  return answer;
}

void Unrolling::drop_oversized_proof() {
  if (!log_->is_full()) return;
  solver_->stop_logging();
  *log_ = ProofLog();
  has_proof_ = false;
}

Sel Unrolling::sel_of_core() const {
  Level level = 0;
  while (level < size_ && !solver_->in_core(level_selectors_[level])) ++level;
  int first_step = 0;
  while (first_step < level && !solver_->in_core(steps_[first_step].selector)) ++first_step;
  return {level, level + 1 - first_step};
}

Interpolants Unrolling::interpolate() const {
  Interpolants interpolants;
  for (Var var = 1; var <= encoding_.latch_count(); ++var) interpolants.aig.make_leaf();
  interpolants.sequence =
      sequence_interpolant(*log_, refutation_, scopes_, interpolants.aig, effort_);
  return interpolants;
}

Counterexample Unrolling::counterexample() const {
  Cube state;
  for (Var var = 1; var <= encoding_.latch_count(); ++var) {
    const Lit copy = copy_of(Lit(var), 0);
    if (!copy.is_constant()) state.emplace_back(var, !solver_->is_true(copy));
  }
  Counterexample run = encoding_.start_run(state);
  for (int step = 0; step <= size_ + 1; ++step) {
    std::vector<Lit> true_inputs;
    for (Var var = encoding_.latch_count() + 1; encoding_.is_input(var); ++var) {
      if (solver_->is_true(copy_of(Lit(var), step))) true_inputs.emplace_back(var);
    }
    encoding_.extend_run(run, true_inputs);
  }
  return run;
}

}  // namespace kavy
