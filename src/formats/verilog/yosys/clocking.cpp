#include "formats/verilog/yosys/clocking.hpp"

#include <algorithm>
#include <utility>

#include "kavy/error.hpp"

namespace kavy {
namespace {

bool reads_as_data(const Cell& cell, Net net) {
  return cell.type.starts_with('$') && std::ranges::any_of(cell.inputs, [&](const auto& input) {
           return input.first != "CLK" && input.first != "TRG" &&
                  std::ranges::count(input.second, net) > 0;
         });
}

}  // namespace

std::optional<ClockEdge> clock_edge(const Cell& cell) {
  if (!cell.type.starts_with('$') || cell.is_memory_read()) return std::nullopt;
  const std::string port = cell.flag("TRG_ENABLE") ? "TRG" : "CLK";
  const auto clock = cell.inputs.find(port);
  if (clock == cell.inputs.end() || clock->second.empty()) return std::nullopt;
  if (clock->second.size() > 1) {
    throw InputError(cell.place +
                     ": this Yosys loses the reset condition of a check in a block with an "
                     "asynchronous reset\nhint: move the check into a block with the clock alone");
  }
  return ClockEdge{clock->second[0], cell.flag(port + "_POLARITY")};
}

Clocking::Clocking(const Netlist& netlist, Nets& nets, Stepping stepping)
    : nets_(nets), stepping_(stepping) {
  std::set<Net> inputs;
  for (const Wire& wire : netlist.wires) {
    if (wire.port == Wire::Port::input) inputs.insert(wire.bus.begin(), wire.bus.end());
  }
  bool has_global_clock = false;
  for (const Cell& cell : netlist.cells) {
    has_global_clock = has_global_clock || cell.type == "$ff";
    const std::optional<ClockEdge> edge = clock_edge(cell);
    if (!edge) continue;
    if (inputs.contains(edge->net)) {
      input_edges_.insert(*edge);
    } else {
      has_plain_clock_ = false;
    }
  }
  if (input_edges_.empty()) return;
  const auto reads_clock = [&](const Cell& cell) {
    return reads_as_data(cell, input_edges_.begin()->net);
  };
  if (input_edges_.size() > 1 || has_global_clock ||
      std::ranges::any_of(netlist.cells, reads_clock)) {
    has_plain_clock_ = false;
  }
}

NodeId Clocking::happened(ClockEdge edge) {
  const auto [entry, is_new] = happened_.try_emplace(edge);
  if (!is_new) return entry->second;
  const NodeId clock = nets_.word({edge.net});
  const NodeId level = edge.rising ? clock : nets_.invert(clock);
  // No edge leads into step 0.
  return entry->second = nets_.both(level, nets_.invert(nets_.previous(level, nets_.bit(true))));
}

NodeId Clocking::previous(Sort sort, std::function<NodeId()> word) {
  const NodeId state = nets_.state(sort, nets_.constant(sort.width, 0));
  later([this, state, word = std::move(word)] { nets_.set_next(state, word()); });
  return state;
}

void Clocking::finish() {
  for (const auto& task : std::exchange(tasks_, {})) task();
}

NodeId Clocking::active(const Cell& cell, const std::string& port) {
  const NodeId signal = nets_.input(cell, port);
  return cell.flag(port + "_POLARITY") ? signal : nets_.invert(signal);
}

/// `value`, unless a signal that waits for no clock says otherwise.
NodeId Clocking::with_overrides(const Cell& cell, NodeId value) {
  const auto load = [&](const char* control, const Bus& loaded) {
    const NodeId condition = active(cell, control);
    return nets_.make(Op::ite, condition, nets_.word(loaded), value);
  };
  if (cell.is_latch()) value = load("EN", cell.inputs.at("D"));
  if (cell.type == "$adff" || cell.type == "$adlatch")
    return load("ARST", constant_bus(cell.parameters.at("ARST_VALUE")));
  if (cell.type == "$aldff") return load("ALOAD", cell.inputs.at("AD"));
  if (cell.type != "$dffsr" && cell.type != "$dlatchsr") return value;
  const NodeId set = nets_.either(value, active(cell, "SET"));
  return nets_.both(set, nets_.invert(active(cell, "CLR")));
}

NodeId Clocking::incoming(const Cell& cell) {
  const NodeId value = with_overrides(cell, nets_.input(cell, "D"));
  const Bus& output = cell.outputs.at("Q");
  if (output.size() == 1) samples_[output[0]] = {clock_edge(cell), value};
  return value;
}

bool Clocking::add_register(const Cell& cell) {
  static const std::set<std::string> kTypes = {"$ff", "$dff", "$adff", "$aldff", "$dffsr"};
  if (!kTypes.contains(cell.type) && !cell.is_latch()) return false;
  const Bus& output = cell.outputs.at("Q");
  const Sort sort{static_cast<std::uint32_t>(output.size())};
  const NodeId stored = nets_.state(sort, nets_.initial_value(output));
  const bool samples_on_edge = !steps_are_cycles() && cell.inputs.contains("CLK");
  NodeId value = stored;
  if (samples_on_edge) {
    const NodeId sampled = previous(sort, [this, &cell] { return incoming(cell); });
    value = nets_.make(Op::ite, happened(*clock_edge(cell)), sampled, stored);
  }
  // Bits that a reset leaves alone are loaded from the output itself.
  nets_.drive(output, value);
  value = with_overrides(cell, value);
  nets_.drive(output, value);
  if (samples_on_edge || cell.is_latch()) {
    nets_.set_next(stored, value);
  } else {
    later([this, &cell, stored] { nets_.set_next(stored, incoming(cell)); });
  }
  return true;
}

std::optional<Clocking::Sample> Clocking::sample_of(Net net) const {
  const auto found = samples_.find(net);
  return found == samples_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace kavy
