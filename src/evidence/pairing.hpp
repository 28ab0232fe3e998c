#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "evidence/certificate.hpp"
#include "evidence/step.hpp"

namespace kavy {

/// A model and its certificate, side by side in one step.
struct StepPair {
  CheckedStep model;
  CheckedStep witness;
};

/// How a certificate follows a run of its model. An input or latch of the certificate that the
/// mapping names simply takes the model's value. Any other pair, such as one with a gate, is a
/// claim that two signals are equal. Taken on trust it could hide runs, so it has to be proved.
class Pairing {
 public:
  /// Every literal of the mapping must exist.
  Pairing(const TransitionSystem& system, std::span<const std::size_t> properties,
          const Certificate& certificate);

  StepPair any_step(Aig& aig, Effort& effort) const;
  /// The step after `before`. The certificate's own latches are free in it, unless `all_latches`.
  StepPair next_step(StepPair& before, bool all_latches) const;
  /// Assumes what holds of the model in step 0, and makes the certificate's free choices there.
  void assume_start(StepPair& first, Aig& aig, Implication& implication, Effort& effort) const;

  bool has_claims() const { return !claims_.empty(); }
  Lit claims(StepPair& step, Aig& aig) const;
  /// The latches of the certificate that take the model's values.
  const std::vector<Latch>& following_latches() const { return following_; }

 private:
  void share(StepPair& step) const;

  const TransitionSystem& system_;
  const TransitionSystem& circuit_;
  std::vector<Certificate::Shared> bindings_;
  std::vector<Certificate::Shared> claims_;
  /// Those whose resets and next states may be assumed.
  std::vector<Latch> model_latches_;
  std::vector<Latch> following_;
  std::vector<Latch> own_latches_;
  /// The inputs and uninitialised latches that the certificate has to itself.
  std::vector<Lit> choices_;
};

}  // namespace kavy
