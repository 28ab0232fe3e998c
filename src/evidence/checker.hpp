#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include "circuit/transition_system.hpp"
#include "evidence/certificate.hpp"
#include "evidence/counterexample.hpp"
#include "evidence/proof.hpp"
#include "support/effort.hpp"

namespace kavy {

/// Why evidence is invalid; empty when it is valid.
using Flaw = std::optional<std::string>;

/// Replays the run: resets, constraints, and the property's target in the last step, or for
/// liveness the loop with its justice and fairness signals.
Flaw check_counterexample(const TransitionSystem& system, std::size_t property,
                          const Counterexample& run, Effort& effort);

/// The same for a run as witness files give it: the target may be reached in any step, and the
/// loop may start in any.
Flaw check_unmarked_run(const TransitionSystem& system, std::size_t property, Counterexample run,
                        Effort& effort);

/// The same for a counterexample to induction, which may start in any state.
Flaw check_induction_trace(const TransitionSystem& system, std::size_t property,
                           const Counterexample& run, Effort& effort);

/// Checks Certifaiger's reset, transition, safety, base and step conditions, which together show
/// that the targets of these safety or cover properties are unreachable. For liveness properties
/// it checks the ranking too; the certificate's justice properties stand for them in their order.
Flaw check_certificate(const TransitionSystem& system, std::span<const std::size_t> properties,
                       const Certificate& certificate, Effort& effort);

/// Checks the certificate that make_certificate() builds from `proof`.
Flaw check_proof(const TransitionSystem& system, std::span<const std::size_t> properties,
                 const Proof& proof, Effort& effort);

/// The same for one ranking.
Flaw check_liveness_proof(const TransitionSystem& system, const Ranking& ranking, Effort& effort);

}  // namespace kavy
