#pragma once

#include <vector>

#include "circuit/transition_system.hpp"
#include "evidence/invariant_facts.hpp"

namespace kavy {

/// The signals of one circuit in one step, in the hashed Aig where the checker builds a condition.
/// Whatever a certificate merely repeats from its model hashes to the model's own gates, and never
/// reaches the solver.
class CheckedStep {
 public:
  /// Every input and latch starts out free.
  CheckedStep(const TransitionSystem& circuit, Aig& target, Effort& effort)
      : circuit_(circuit), target_(target), effort_(effort), copier_(circuit.aig, target) {
    for (const Lit input : circuit.inputs) bind(input, target.make_leaf());
    for (const Latch& latch : circuit.latches) bind(latch.current, target.make_leaf());
  }

  /// Only before any gate is read.
  void bind(Lit leaf, Lit value) { copier_.bind(leaf, value); }

  Lit operator[](Lit signal) {
    constexpr Ticks kTicksPerGate = 4;
    const std::size_t size_before = target_.size();
    const Lit value = copier_.copy(signal);
    effort_.spend(kTicksPerGate * (1 + target_.size() - size_before));
    return value;
  }

  /// A step with free inputs, in which `latches` have their next values and the others are free.
  CheckedStep next(const std::vector<Latch>& latches) {
    CheckedStep after(circuit_, target_, effort_);
    for (const Latch& latch : latches) after.bind(latch.current, (*this)[latch.next]);
    return after;
  }

  Lit constraints() {
    Lit all = kTrue;
    for (const Lit constraint : circuit_.constraints) {
      all = target_.make_and(all, (*this)[constraint]);
    }
    return all;
  }

  /// No safety property of the circuit fails.
  Lit is_safe() {
    Lit all = kTrue;
    for (const Property& property : circuit_.properties) {
      if (property.kind != PropertyKind::liveness)
        all = target_.make_and(all, ~(*this)[property.target]);
    }
    return all;
  }

  Lit is_reset(const Latch& latch) {
    return target_.make_equal((*this)[latch.current], (*this)[latch.reset]);
  }

  /// Uses up this step: see InvariantFacts::instantiate().
  std::vector<Implication::Clause> clauses_of(const InvariantFacts& invariant) {
    return invariant.instantiate(copier_, target_, effort_);
  }

 private:
  const TransitionSystem& circuit_;
  Aig& target_;
  Effort& effort_;
  AigCopier copier_;
};

}  // namespace kavy
