#pragma once

#include <functional>
#include <span>
#include <vector>

#include "circuit/transition_system.hpp"

namespace kavy {

/// Marks the nodes that can influence `roots` or a constraint, in any number of steps.
std::vector<bool> cone_of_influence(const TransitionSystem& system, std::span<const Lit> roots);

/// Those of `signals` that read only the leaves of `cone`, and are not constant.
std::vector<Lit> signals_within(const Aig& aig, std::vector<bool> cone,
                                std::span<const Lit> signals);

/// The operands of the widest conjunction that `signals` form, each once and from left to right.
/// A gate that `is_whole` is not taken apart.
std::vector<Lit> conjuncts(const Aig& aig, std::vector<Lit> signals,
                           const std::function<bool(Lit)>& is_whole = {});

/// For each node, the latch that it is, or null.
std::vector<const Latch*> latches_by_variable(const TransitionSystem& system);

/// The signals that the properties and fairness conditions read.
std::vector<Lit> observed_signals(const TransitionSystem& system);

}  // namespace kavy
