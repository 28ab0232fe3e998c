#include <algorithm>
#include <array>

#include "evidence/check_ranking.hpp"
#include "evidence/checker.hpp"
#include "evidence/pairing.hpp"

namespace kavy {
namespace {

/// Reset, transition and safety: each run of the model is one of the certificate, and fails there
/// if it fails in the model.
Flaw check_simulation(const TransitionSystem& system, std::span<const std::size_t> properties,
                      const Pairing& pairing, Effort& effort) {
  Aig aig;
  StepPair now = pairing.any_step(aig, effort);
  const Lit claims = pairing.claims(now, aig);

  Implication reset(aig);
  pairing.assume_start(now, aig, reset, effort);
  for (const Latch& latch : pairing.following_latches()) reset.require(now.witness.is_reset(latch));
  reset.require(claims);
  reset.require(now.witness.constraints());
  if (!reset.holds(effort))
    return "reset check: the certificate lacks an initial state of the model";

  StepPair next = pairing.next_step(now, pairing.has_claims());
  Implication transition(aig);
  for (CheckedStep* step : {&now.model, &next.model, &now.witness})
    transition.assume(step->constraints());
  if (pairing.has_claims()) transition.assume(aig.make_and(claims, now.witness.is_safe()));
  for (const Latch& latch : pairing.following_latches())
    transition.require(aig.make_equal(now.witness[latch.next], next.witness[latch.current]));
  transition.require(pairing.claims(next, aig));
  transition.require(next.witness.constraints());
  if (!transition.holds(effort))
    return "transition check: the certificate lacks a step of the model";

  Implication safety(aig);
  for (CheckedStep* step : {&now.model, &now.witness}) safety.assume(step->constraints());
  safety.assume(claims);
  safety.assume(now.witness.is_safe());
  for (const std::size_t index : properties) {
    const Property& property = system.properties[index];
    if (property.kind != PropertyKind::liveness) safety.require(~now.model[property.target]);
  }
  if (!safety.holds(effort)) return "safety check: the invariant does not imply the property";
  return {};
}

/// Requires the invariant in `step`, whose constraints are assumed.
bool invariant_follows(Implication& implication, const InvariantFacts& invariant, CheckedStep& step,
                       Effort& effort) {
  // The replacements that the invariant makes are not yet justified, so no premise may see them.
  CheckedStep unreduced = step;
  implication.assume(unreduced.constraints());
  for (Implication::Clause& clause : step.clauses_of(invariant)) {
    implication.require(std::move(clause));
  }
  return implication.holds(effort);
}

bool holds_initially(const TransitionSystem& circuit, const InvariantFacts& invariant,
                     Effort& effort) {
  Aig aig;
  CheckedStep first(circuit, aig, effort);
  for (const Latch& latch : circuit.latches) {
    if (latch.reset.is_constant()) first.bind(latch.current, latch.reset);
  }
  Implication base(aig);
  CheckedStep unreduced = first;
  for (const Latch& latch : circuit.latches) base.assume(unreduced.is_reset(latch));
  return invariant_follows(base, invariant, first, effort);
}

bool is_kept(const TransitionSystem& circuit, const InvariantFacts& invariant, Effort& effort) {
  Aig aig;
  CheckedStep before(circuit, aig, effort);
  Implication step(aig);
  for (Implication::Clause& clause : before.clauses_of(invariant)) step.assume(std::move(clause));
  step.assume(before.constraints());
  CheckedStep after = before.next(circuit.latches);
  return invariant_follows(step, invariant, after, effort);
}

Flaw check_fit(const TransitionSystem& system, const Proof& proof) {
  if (proof.inputs.size() != system.inputs.size() ||
      proof.latches.size() != system.latches.size()) {
    return "the proof is about another system";
  }
  if (!std::ranges::all_of(proof.history, &Lit::is_constant, &Latch::reset)) {
    return "a history latch has no constant reset";
  }
  return {};
}

}  // namespace

Flaw check_certificate(const TransitionSystem& system, std::span<const std::size_t> properties,
                       const Certificate& certificate, Effort& effort) {
  const TransitionSystem& circuit = certificate.circuit;
  for (const auto& [own, model] : certificate.shared) {
    if (own.var() >= circuit.aig.size() || model.var() >= system.aig.size())
      return "the mapping names a signal that does not exist";
  }
  const Pairing pairing(system, properties, certificate);
  if (Flaw flaw = check_simulation(system, properties, pairing, effort)) return flaw;

  std::vector<Lit> holds;
  for (const Property& property : circuit.properties) {
    if (property.kind != PropertyKind::liveness) holds.push_back(~property.target);
  }
  const InvariantFacts invariant(circuit, std::move(holds));
  if (!holds_initially(circuit, invariant, effort)) {
    return "base check: the invariant fails in an initial state";
  }
  if (!is_kept(circuit, invariant, effort)) return "step check: the invariant is not inductive";
  return check_ranking(system, properties, certificate, pairing, effort);
}

Flaw check_proof(const TransitionSystem& system, std::span<const std::size_t> properties,
                 const Proof& proof, Effort& effort) {
  if (Flaw flaw = check_fit(system, proof)) return flaw;
  return check_certificate(system, properties, make_certificate(system, properties, proof, effort),
                           effort);
}

Flaw check_liveness_proof(const TransitionSystem& system, const Ranking& ranking, Effort& effort) {
  if (Flaw flaw = check_fit(system, ranking.proof)) return flaw;
  const std::array property = {ranking.property};
  return check_certificate(
      system, property,
      make_certificate(system, property, Proof(system), effort, std::array{&ranking}), effort);
}

}  // namespace kavy
