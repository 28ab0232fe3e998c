#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "formats/verilog/sva/monitor/obligations.hpp"

namespace kavy::sva {

/// What an automaton is for, and what it may cost.
struct Purpose {
  /// Whether it stands for the negation of the property.
  bool negated = false;
  /// Whether an attempt may begin while another is under way.
  bool attempts_overlap = false;
  /// Whether it will judge runs that never end.
  bool judges_lassos = false;
  /// Whether a long repetition must have its counter, unless it is a mere delay.
  bool unrolls_only_delays = false;
  /// Longer repetitions get a counter if they can.
  std::uint32_t longest_unrolled = 0;
  std::size_t most_states = 0;
};

/// An alternating automaton whose states are obligations. Any number of them can be active.
struct Automaton {
  struct State {
    ObligationFacts facts;
    /// Its targets are states.
    Formula formula = {};
    /// For each variable that it reads, which of that variable's registers has the value.
    std::map<Variable, std::size_t> registers = {};
    /// Counters that threads may bring different values of. The strictest is kept.
    VariableSet merged = 0;

    /// Only an infinite run can show that it fails, or that it holds.
    bool may_starve() const { return facts.is_strong && facts.is_unbounded; }
    bool may_last() const { return !facts.is_strong && facts.is_unbounded; }
  };

  Variables variables;
  /// State 0 is where attempts begin, and is no target.
  std::vector<State> states = {};
};

/// Throws Refusal.
Automaton make_automaton(const Attempts& attempts, const Purpose& purpose, WordBuilder& words);

/// Whether some state that may last for ever has no way to end.
bool has_endless_state(const Automaton& automaton);

}  // namespace kavy::sva
