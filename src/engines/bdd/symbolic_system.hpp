#pragma once

#include <optional>
#include <span>
#include <vector>

#include "circuit/transition_system.hpp"
#include "engines/bdd/image.hpp"
#include "engines/bdd/state_set.hpp"

namespace kavy {

/// The size of the node table at which a search gives up.
inline constexpr std::size_t kMostNodes = 1 << 21;

/// A cone of influence as BDDs. A set of states is a function of its latches. Only steps that meet
/// the constraints count. Whatever makes BDDs may throw BddOverflow.
class SymbolicSystem {
 public:
  /// Whether the cone has no reset functions, and is small enough to be worth a try.
  static bool suits(const TransitionSystem& system, const std::vector<bool>& cone);

  /// The cone must hold the signal `marked`, whose steps successors() tells apart.
  SymbolicSystem(const TransitionSystem& system, const std::vector<bool>& cone, Lit marked,
                 std::size_t most_nodes, Effort& effort);

  BddManager& manager() { return manager_; }

  Bdd initial_states();
  /// The states that meet the conditions. Those on latches outside the cone are ignored.
  Bdd states_with(std::span<const StateSet::Condition> conditions);
  /// The states in which inputs can make the signal and the constraints of `other` true. That has
  /// the same inputs and latches as this system, and the cone holds those that they read.
  Bdd states_with(const TransitionSystem& other, Lit signal);
  /// A value for each latch of the cone.
  std::vector<StateSet::Condition> some_state(const Bdd& states) const;
  /// Adds the nodes to `set`, and returns the edge to them.
  Lit copy(const Bdd& states, StateSet& set);

  /// Conditions on the selectors, of which each step meets one.
  std::vector<Bdd> choices();
  struct Successors {
    Bdd all;
    Bdd by_marked_steps;
  };
  /// `states` may be narrowed by a choice.
  Successors successors(const Bdd& states);
  Bdd predecessors(const Bdd& states);

 private:
  void add_variables(const std::vector<bool>& cone);
  std::vector<Bdd> transition_conjuncts();
  std::vector<Role> roles() const;

  /// With small constraints, and the marked signal as its only property.
  const TransitionSystem system_;
  Effort& effort_;
  BddManager manager_;
  /// The latches of the cone, by their positions in the system, and their variables.
  std::vector<std::pair<std::uint32_t, BddVariable>> latches_;
  /// The functions of the constant, the inputs and the latches, by node.
  std::vector<Bdd> leaves_;
  std::vector<Var> selectors_;
  /// The marked signal's value, which counts as a part of the next state.
  BddVariable mark_ = NodeTable::kNoVariable;
  std::vector<Bdd> clusters_;
  std::optional<Image> forward_;
  std::optional<Image> backward_;
};

}  // namespace kavy
