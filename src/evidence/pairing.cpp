#include "evidence/pairing.hpp"

#include <set>

#include "evidence/replay.hpp"

namespace kavy {
namespace {

std::vector<bool> cone_of_properties(const TransitionSystem& system,
                                     std::span<const std::size_t> properties) {
  std::vector<Lit> roots = system.constraints;
  roots.insert(roots.end(), system.fairness.begin(), system.fairness.end());
  for (const std::size_t index : properties) {
    const Property& property = system.properties[index];
    roots.push_back(property.target);
    roots.insert(roots.end(), property.justice.begin(), property.justice.end());
  }
  return sequential_cone(system, std::move(roots));
}

}  // namespace

Pairing::Pairing(const TransitionSystem& system, std::span<const std::size_t> properties,
                 const Certificate& certificate)
    : system_(system), circuit_(certificate.circuit) {
  std::vector<bool> follows(circuit_.aig.size());
  std::vector<bool> is_followed(system.aig.size());
  bool only_leaves = true;
  for (const Certificate::Shared& pair : certificate.shared) {
    const Var own = pair.own.var();
    if (own == 0 || circuit_.aig.is_gate(own) || follows[own]) {
      claims_.push_back(pair);
      continue;
    }
    bindings_.push_back(pair);
    follows[own] = is_followed[pair.model.var()] = true;
    only_leaves = only_leaves && !system.aig.is_gate(pair.model.var());
  }
  if (has_claims()) {
    // The properties cannot tell whether a claim about anything else is true.
    const std::vector<bool> matters = cone_of_properties(system, properties);
    std::erase_if(claims_, [&](const auto& claim) { return !matters[claim.model.var()]; });
  }
  for (const Latch& latch : system.latches) {
    if (is_followed[latch.current.var()] || !only_leaves || has_claims())
      model_latches_.push_back(latch);
  }
  for (const Latch& latch : circuit_.latches) {
    (follows[latch.current.var()] ? following_ : own_latches_).push_back(latch);
    if (!follows[latch.current.var()] && latch.has_free_reset()) choices_.push_back(latch.current);
  }
  for (const Lit input : circuit_.inputs) {
    if (!follows[input.var()]) choices_.push_back(input);
  }
}

void Pairing::share(StepPair& step) const {
  for (const auto& [own, model] : bindings_) step.witness.bind(own, step.model[model]);
}

StepPair Pairing::any_step(Aig& aig, Effort& effort) const {
  StepPair step{{system_, aig, effort}, {circuit_, aig, effort}};
  share(step);
  return step;
}

StepPair Pairing::next_step(StepPair& before, bool all_latches) const {
  StepPair step{before.model.next(model_latches_),
                before.witness.next(all_latches ? own_latches_ : std::vector<Latch>())};
  share(step);
  return step;
}

void Pairing::assume_start(StepPair& first, Aig& aig, Implication& implication,
                           Effort& effort) const {
  implication.assume(first.model.constraints());
  for (const Latch& latch : model_latches_) implication.assume(first.model.is_reset(latch));
  if (!has_claims()) return;
  for (const Latch& latch : own_latches_) implication.assume(first.witness.is_reset(latch));

  // A gate that stands for an uninitialised latch passes on a free value in step 0.
  CheckedStep at_reset(circuit_, aig, effort);
  std::set<Var> unchosen;
  for (const Lit choice : choices_) {
    at_reset.bind(choice, first.witness[choice]);
    unchosen.insert(first.witness[choice].var());
  }
  for (const Latch& latch : circuit_.latches) {
    if (latch.reset.is_constant()) at_reset.bind(latch.current, latch.reset);
  }
  for (const auto& [own, model] : claims_) {
    if (unchosen.erase(at_reset[own].var()) > 0)
      implication.assume(aig.make_equal(at_reset[own], first.model[model]));
  }
}

Lit Pairing::claims(StepPair& step, Aig& aig) const {
  Lit all = kTrue;
  for (const auto& [own, model] : claims_)
    all = aig.make_and(all, aig.make_equal(step.witness[own], step.model[model]));
  return all;
}

}  // namespace kavy
