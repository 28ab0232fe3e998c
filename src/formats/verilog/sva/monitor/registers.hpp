#pragma once

#include "formats/verilog/sva/monitor/automaton.hpp"

namespace kavy::sva {

/// Gives each state the registers for its variables. States share one unless they can be active
/// together with different values. Returns the variables for which no number of registers will
/// do, because two threads can bring different values to one state.
VariableSet assign_registers(Automaton& automaton, const Purpose& purpose,
                             VariableSet monotone_counters, Allowance& allowance);

}  // namespace kavy::sva
