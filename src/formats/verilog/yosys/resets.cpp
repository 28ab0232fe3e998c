#include "formats/verilog/yosys/resets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "kavy/error.hpp"

namespace kavy {
namespace {

struct Reset {
  std::string name;
  std::optional<bool> active_level;
};

Reset parse_reset(const std::string& text) {
  if (text.starts_with('!') || text.starts_with('~')) return {text.substr(1), false};
  if (text.ends_with("=0") || text.ends_with("=1"))
    return {text.substr(0, text.size() - 2), text.back() == '1'};
  return {text, std::nullopt};
}

bool is_named_as_active_low(std::string name) {
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto ends = {"_n",     "_ni",  "_n_i",   "_b",    "_l",     "rstn",
                     "resetn", "nrst", "nreset", "n_rst", "n_reset"};
  return std::ranges::any_of(ends, [&](const char* end) { return name.ends_with(end); });
}

/// What the flip-flops that it resets say, or else its name.
bool usual_level(const Wire& wire, Elaboration& design) {
  for (const Cell& cell : design.netlist.cells) {
    if (cell.type == "$adff" && cell.inputs.at("ARST") == wire.bus)
      return cell.flag("ARST_POLARITY");
  }
  if (!is_named_as_active_low(wire.name)) return true;
  design.warnings.push_back(
      fmt::format("{0}: {1} is taken as active low for its name; --reset {1}=0 or {1}=1 settles it",
                  wire.place, wire.name));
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
    const Reset reset = parse_reset(text);
    const Wire& wire = find_reset(reset.name, design);
    const bool level = reset.active_level ? *reset.active_level : usual_level(wire, design);
    const NodeId signal = nets.word(wire.bus);
    nets.model().constraints.push_back(
        nets.make(Op::implies, resetting, level ? signal : nets.invert(signal)));
  }
  return resetting;
}

}  // namespace kavy
