#include "simplify/reduction.hpp"

#include <algorithm>

#include "circuit/cone.hpp"
#include "circuit/unroller.hpp"

namespace kavy {
namespace {

/// Completes an initial state in which the free latches have their values.
void evaluate_reset_functions(const TransitionSystem& system, Counterexample& run, Effort& effort) {
  if (std::ranges::none_of(system.latches, &Latch::has_reset_function)) return;
  Unroller first(system, Unroller::Start::reset, effort);
  for (const Lit input : system.inputs) first.at(input, 0);
  for (const Latch& latch : system.latches) first.at(latch.current, 0);
  Aig constants;
  AigCopier values(first.aig(), constants);
  for (std::size_t i = 0; i < system.inputs.size(); ++i) {
    values.bind(first.at(system.inputs[i], 0), kFalse ^ run.inputs[0][i]);
  }
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    const Latch& latch = system.latches[i];
    if (latch.has_free_reset())
      values.bind(first.at(latch.current, 0), kFalse ^ run.initial_state[i]);
  }
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    run.initial_state[i] = values.copy(first.at(system.latches[i].current, 0)) == kTrue;
  }
}

}  // namespace

Reduction::Reduction(const TransitionSystem& original, std::span<const std::size_t> properties,
                     Effort& effort, const Proof* known)
    : original_(original),
      system_{original.aig, original.inputs, original.latches, original.constraints, {}, {}},
      facts_(original),
      input_origins_(facts_.inputs),
      latch_origins_(facts_.latches) {
  for (const std::size_t property : properties) {
    system_.properties.push_back({{}, PropertyKind::safety, original.properties[property].target});
  }
  if (known != nullptr) add_known(*known);
  constrain_reset_functions();
  rebuild(std::vector<bool>(system_.aig.size(), true), {}, effort);
}

void Reduction::add_known(const Proof& known) {
  facts_.absorb(known);
  AigCopier copier(known.aig, system_.aig);
  std::vector<bool> is_in_system(known.aig.size());
  const auto bind = [&](Lit leaf, Lit image) {
    copier.bind(leaf, image);
    is_in_system[leaf.var()] = true;
  };
  for (std::size_t i = 0; i < known.inputs.size(); ++i) bind(known.inputs[i], system_.inputs[i]);
  for (std::size_t i = 0; i < known.latches.size(); ++i)
    bind(known.latches[i], system_.latches[i].current);
  for (const Lit invariant : signals_within(known.aig, is_in_system, known.invariants))
    known_.push_back(copier.copy(invariant));
}

/// Such a latch starts free instead, and a constraint ties it to its function in step 0.
void Reduction::constrain_reset_functions() {
  if (std::ranges::none_of(system_.latches, &Latch::has_reset_function)) return;
  const Lit is_first = system_.add_latch(kTrue);
  system_.latches.back().next = kFalse;
  const Lit was_first = latch_origins_.emplace_back(facts_.aig.make_leaf());
  facts_.history.push_back({was_first, kFalse, kTrue});
  AigCopier to_facts = facts_.copier_from(original_);
  for (Latch& latch : system_.latches) {
    if (!latch.has_reset_function()) continue;
    Aig& aig = system_.aig;
    system_.constraints.push_back(
        aig.make_implies(is_first, aig.make_equal(latch.current, latch.reset)));
    const Lit reset = to_facts.copy(latch.reset);
    facts_.invariants.push_back(facts_.aig.make_implies(
        was_first, facts_.aig.make_equal(to_facts.copy(latch.current), reset)));
    latch.reset = latch.current;
  }
}

void Reduction::rebuild(const std::vector<bool>& kept, const Merges& merges, Effort& effort,
                        bool keeps_equalities) {
  const auto is_merged = [&](Var var) { return !merges.empty() && merges[var] != kNoLit; };
  TransitionSystem next;
  std::vector<Lit> images(system_.aig.size(), kFalse);
  const auto image = [&](Lit lit) { return images[lit.var()] ^ lit.negated(); };
  std::vector<Lit> input_origins;
  std::vector<Lit> latch_origins;
  for (std::size_t i = 0; i < system_.inputs.size(); ++i) {
    if (!kept[system_.inputs[i].var()]) continue;
    images[system_.inputs[i].var()] = next.add_input();
    input_origins.push_back(input_origins_[i]);
  }
  for (std::size_t i = 0; i < system_.latches.size(); ++i) {
    const Latch& latch = system_.latches[i];
    if (!kept[latch.current.var()] || is_merged(latch.current.var())) continue;
    images[latch.current.var()] = next.aig.make_leaf();
    next.latches.push_back(latch);
    latch_origins.push_back(latch_origins_[i]);
  }
  for (Var var = 1; var < system_.aig.size(); ++var) {
    if (is_merged(var)) {
      images[var] = image(merges[var]);
    } else if (kept[var] && system_.aig.is_gate(var)) {
      images[var] = next.aig.make_and(image(system_.aig.left(var)), image(system_.aig.right(var)));
      effort.spend(4);
    }
  }
  for (Latch& latch : next.latches)
    latch = {image(latch.current), image(latch.next), image(latch.reset)};
  for (const Lit constraint : system_.constraints) {
    if (image(constraint) != kTrue) next.constraints.push_back(image(constraint));
  }
  for (Lit& equality : equalities_) equality = image(equality);
  for (Var var = 1; keeps_equalities && var < system_.aig.size(); ++var) {
    if (!is_merged(var) || !system_.aig.is_gate(var)) continue;
    const Lit own = next.aig.make_and(image(system_.aig.left(var)), image(system_.aig.right(var)));
    equalities_.push_back(next.aig.make_equal(own, images[var]));
  }
  std::erase(equalities_, kTrue);
  for (Lit& invariant : known_) invariant = image(invariant);
  std::erase(known_, kTrue);
  next.properties = system_.properties;
  for (Property& property : next.properties) property.target = image(property.target);
  system_ = std::move(next);
  input_origins_ = std::move(input_origins);
  latch_origins_ = std::move(latch_origins);
}

Lit Reduction::any_target(std::span<const std::size_t> properties) {
  Lit any = kFalse;
  for (const std::size_t property : properties)
    any = system_.aig.make_or(any, system_.properties[property].target);
  return any;
}

void Reduction::cut_to_cone(Effort& effort) {
  std::vector<Lit> roots = observed_signals(system_);
  std::vector<bool> cone = cone_of_influence(system_, roots);
  if (!equalities_.empty() || !known_.empty()) {
    for (std::vector<Lit>* signals : {&equalities_, &known_}) {
      *signals = signals_within(system_.aig, cone, *signals);
      roots.insert(roots.end(), signals->begin(), signals->end());
    }
    cone = cone_of_influence(system_, roots);
  }
  if (std::find(cone.begin() + 1, cone.end(), false) != cone.end()) rebuild(cone, {}, effort);
}

void Reduction::merge_equal(const Merges& merges, Effort& effort) {
  if (std::ranges::all_of(merges, [](Lit merge) { return merge == kNoLit; })) return;
  rebuild(std::vector<bool>(system_.aig.size(), true), merges, effort);
  cut_to_cone(effort);
}

void Reduction::merge_invariant(const Merges& merges, Effort& effort) {
  AigCopier to_facts(system_.aig, facts_.aig);
  for (std::size_t i = 0; i < system_.inputs.size(); ++i)
    to_facts.bind(system_.inputs[i], input_origins_[i]);
  for (std::size_t i = 0; i < system_.latches.size(); ++i)
    to_facts.bind(system_.latches[i].current, latch_origins_[i]);
  for (Var var = 1; var < merges.size(); ++var) {
    if (merges[var] == kNoLit) continue;
    const Lit node = to_facts.copy(Lit(var));
    facts_.invariants.push_back(facts_.aig.make_equal(node, to_facts.copy(merges[var])));
    effort.spend(10);
  }
  if (std::ranges::all_of(merges, [](Lit merge) { return merge == kNoLit; })) return;
  rebuild(std::vector<bool>(system_.aig.size(), true), merges, effort,
          /*keeps_equalities=*/true);
  cut_to_cone(effort);
}

Counterexample Reduction::lift(const Counterexample& run, Effort& effort) const {
  // The leaves of a proof are numbered from 1: inputs, then latches, then history.
  const std::size_t input_count = original_.inputs.size();
  Counterexample lifted;
  for (const std::vector<bool>& values : run.inputs) {
    std::vector<bool>& all = lifted.inputs.emplace_back(input_count);
    for (std::size_t i = 0; i < values.size(); ++i) all[input_origins_[i].var() - 1] = values[i];
  }
  lifted.initial_state = lift(run.initial_state);
  const std::vector<bool> is_kept = lift(std::vector<bool>(latch_origins_.size(), true));
  for (std::size_t i = 0; i < is_kept.size(); ++i) {
    if (!is_kept[i]) lifted.initial_state[i] = original_.latches[i].reset == kTrue;
  }
  evaluate_reset_functions(original_, lifted, effort);
  return lifted;
}

std::vector<bool> Reduction::lift(const std::vector<bool>& latches) const {
  std::vector<bool> lifted(original_.latches.size());
  for (std::size_t i = 0; i < latches.size(); ++i) {
    const std::size_t latch = latch_origins_[i].var() - 1 - original_.inputs.size();
    if (latch < lifted.size()) lifted[latch] = latches[i];
  }
  return lifted;
}

Proof Reduction::lift(const Proof& proof) const {
  Proof lifted = facts_;
  lifted.absorb(proof, input_origins_, latch_origins_);
  return lifted;
}

}  // namespace kavy
