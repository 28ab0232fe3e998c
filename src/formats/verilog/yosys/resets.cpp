#include "formats/verilog/yosys/resets.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "formats/verilog/reset_option.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

/// What the flip-flops that it resets say, or else its name.
bool usual_level(const Wire& wire, Elaboration& design) {
  for (const Cell& cell : design.netlist.cells) {
    if (cell.type == "$adff" && cell.inputs.at("ARST") == wire.bus)
      return cell.flag("ARST_POLARITY");
  }
  if (!is_named_as_active_low(wire.name)) return true;
  design.warnings.push_back(wire.place + ": " + active_low_warning(wire.name));
  return false;
}

const Wire& find_reset(const std::string& name, const Elaboration& design) {
  std::string inputs;
  for (const Wire& wire : design.netlist.wires) {
    if (wire.port != Wire::Port::input || wire.bus.size() != 1) continue;
    if (wire.name == name) return wire;
    inputs += (inputs.empty() ? "; it has " : ", ") + wire.name;
  }
  throw InputError(fmt::format("{}: {} has no one-bit input {} for --reset{}", design.place,
                               design.top, quote(name), inputs));
}

}  // namespace

NodeId hold_in_reset(const std::vector<std::string>& resets, Elaboration& design, Nets& nets,
                     Clocking& clocking) {
  if (resets.empty()) return nets.bit(false);
  NodeId resetting = nets.in_step_zero();
  if (!clocking.steps_are_cycles()) {
    for (const ClockEdge edge : clocking.input_edges()) {
      resetting = nets.either(resetting, nets.invert(nets.once(clocking.happened(edge))));
    }
  }
  for (const std::string& text : resets) {
    const ResetOption reset = parse_reset(text);
    const Wire& wire = find_reset(reset.name, design);
    const bool level = reset.active_level ? *reset.active_level : usual_level(wire, design);
    const NodeId signal = nets.word(wire.bus);
    nets.model().constraints.push_back(
        nets.make(Op::implies, resetting, level ? signal : nets.invert(signal)));
    nets.model().place_assumptions("--reset " + text);
  }
  return resetting;
}

}  // namespace kavy
