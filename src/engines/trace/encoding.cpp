#include "engines/trace/encoding.hpp"

#include <algorithm>

#include "circuit/cone.hpp"

namespace kavy {

Encoding::Encoding(const TransitionSystem& system, Lit bad, Vocabulary vocabulary,
                   const Techniques& techniques, Effort& effort, std::span<const Lit> lemmas)
    : system_(system) {
  const std::vector<bool> relevant = cone_of_influence(system, {&bad, 1});
  std::vector<Lit> leaves;
  std::vector<State> states;
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    const Latch& latch = system.latches[i];
    if (!relevant[latch.current.var()]) continue;
    leaves.push_back(latch.current);
    positions_.push_back(i);
    states.push_back({latch.current, latch.next, latch.has_free_reset() ? kNoLit : latch.reset});
  }
  latch_count_ = static_cast<Var>(leaves.size());
  for (std::size_t i = 0; i < system.inputs.size(); ++i) {
    if (!relevant[system.inputs[i].var()]) continue;
    leaves.push_back(system.inputs[i]);
    positions_.push_back(i);
  }

  std::vector<Lit> premises = signals_within(system.aig, relevant, lemmas);
  premises.insert(premises.begin(), system.constraints.begin(), system.constraints.end());
  std::vector<Lit> roots = premises;
  roots.push_back(bad);
  for (const State& state : states) roots.push_back(state.next);
  const bool eliminate = techniques.has(Technique::elimination);
  cnf_.emplace(system.aig, leaves, roots, eliminate, effort);
  if (vocabulary == Vocabulary::internal_signals) {
    Aig extended = system.aig;
    for (const State& state : internal_states(extended, states, effort)) {
      states.push_back(state);
      roots.insert(roots.end(), {state.signal, state.next});
    }
    cnf_.emplace(extended, leaves, roots, eliminate, effort);
  }

  bad_ = cnf_->image(bad);
  for (const Lit constraint : system.constraints) constraints_.push_back(cnf_->image(constraint));
  for (const Lit premise : premises) premises_.push_back(cnf_->image(premise));
  states_.resize(cnf_->size());
  for (const State& state : states) {
    const Var var = cnf_->image(state.signal).var();
    states_[var] = {state.signal, cnf_->image(state.next), state.reset};
    state_bound_ = std::max(state_bound_, var + 1);
  }
}

/// The gates that survive encoding, read only latches, and have one value in all initial states.
/// Their next-state functions are added to `aig`.
std::vector<Encoding::State> Encoding::internal_states(Aig& aig, std::span<const State> latches,
                                                       Effort& effort) const {
  const Aig& original = system_.aig;
  Aig initial;
  AigCopier to_initial(original, initial);
  AigCopier to_next(original, aig);
  for (const State& latch : latches) {
    to_initial.bind(latch.signal, latch.reset == kNoLit ? initial.make_leaf() : latch.reset);
    to_next.bind(latch.signal, latch.next);
  }
  std::vector<State> states;
  for (Var var = 1; var < original.size(); ++var) {
    if (!original.is_gate(var) || !to_initial.has_image(original.left(var)) ||
        !to_initial.has_image(original.right(var))) {
      continue;
    }
    const Lit gate(var);
    const Lit reset = to_initial.copy(gate);
    if (reset.is_constant() && !cnf_->image(gate).is_constant()) {
      states.push_back({gate, to_next.copy(gate), reset});
    }
    effort.spend(10);
  }
  return states;
}

bool Encoding::meets_init(std::span<const Lit> cube) const {
  return std::ranges::none_of(cube, [&](Lit lit) { return is_false_initially(lit); });
}

Cube Encoding::init() const {
  Cube cube;
  for (Var var = 1; var <= latch_count_; ++var) {
    if (states_[var].reset != kNoLit) cube.emplace_back(var, states_[var].reset == kFalse);
  }
  return cube;
}

Cube Encoding::to_signals(std::span<const Lit> cube) const {
  Cube signals;
  for (const Lit lit : cube) signals.push_back(states_[lit.var()].signal ^ lit.negated());
  return signals;
}

std::optional<Cube> Encoding::from_signals(std::span<const Lit> cube) const {
  Cube literals;
  for (const Lit signal : cube) {
    if (!is_state(literals.emplace_back(cnf_->image(signal)).var())) return std::nullopt;
  }
  return literals;
}

Counterexample Encoding::start_run(std::span<const Lit> cube) const {
  Counterexample run;
  for (const Latch& latch : system_.latches) run.initial_state.push_back(latch.reset == kTrue);
  for (const Lit lit : cube) {
    if (is_latch(lit.var())) run.initial_state[positions_[lit.var() - 1]] = !lit.negated();
  }
  return run;
}

void Encoding::extend_run(Counterexample& run, std::span<const Lit> true_inputs) const {
  std::vector<bool>& values = run.inputs.emplace_back(system_.inputs.size());
  for (const Lit input : true_inputs) values[positions_[input.var() - 1]] = true;
}

}  // namespace kavy
