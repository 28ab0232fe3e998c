#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "circuit/transition_system.hpp"
#include "support/effort.hpp"

namespace kavy {

/// A liveness property with Claessen and Sorensson's stabilising constraints.
struct Stabilised {
  /// Something true of one latch in every fair run, given the facts before it.
  struct Fact {
    enum class Kind : std::uint8_t {
      /// From some step on, `now` cannot rise, so it stops changing.
      steady,
      /// It ends up true, since `signal` needs it.
      lasting,
      /// It is lasting and can never rise after step 1, so `next` is a new constraint.
      permanent
    };
    Kind kind = Kind::steady;
    /// The latch or its negation, and the same of its next state.
    Lit now;
    Lit next;
    /// A position among the justice signals of `system`.
    std::size_t signal = 0;
  };

  /// Has the same fair lassos as the original, and just the one property, whose justice signals
  /// take in the fairness signals. They count only once all steady latches have settled.
  TransitionSystem system;
  /// Its position in the original, and how many of the constraints are from there.
  std::size_t property = 0;
  std::size_t own_constraints = 0;
  std::vector<Fact> facts = {};
};

/// The same form, with no fact looked for.
Stabilised without_stabilising(const TransitionSystem& system, std::size_t property);

Stabilised stabilise(const TransitionSystem& system, std::size_t property, Effort& effort);

}  // namespace kavy
