#pragma once

#include "evidence/checker.hpp"
#include "evidence/pairing.hpp"

namespace kavy {

/// The conditions that the liveness properties among `properties` add. They rest on the others:
/// the certificate simulates the model, and its safety properties hold.
Flaw check_ranking(const TransitionSystem& system, std::span<const std::size_t> properties,
                   const Certificate& certificate, const Pairing& pairing, Effort& effort);

}  // namespace kavy
