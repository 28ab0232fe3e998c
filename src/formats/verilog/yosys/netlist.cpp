#include "formats/verilog/yosys/netlist.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "formats/verilog/yosys/outline.hpp"

namespace kavy {
namespace {

using Json = nlohmann::json;

Net constant_net(char digit) {
  return digit == '0' ? kZeroNet : digit == '1' ? kOneNet : kUnknownNet;
}

/// A black box with parameters has a type such as "$paramod\name\W=4" or "$paramod$hash\name".
std::string without_parameters(const std::string& type) {
  if (!type.starts_with("$paramod")) return type;
  const std::size_t start = type.find('\\') + 1;
  return type.substr(start, type.find('\\', start) - start);
}

class NetlistReader {
 public:
  NetlistReader(const Outline& outline, Effort& effort) : outline_(outline), effort_(effort) {}

  Netlist read(const Json& module) {
    for (const auto& [name, wire] : module.at("netnames").items())
      read_wire(name, wire, module.at("ports"));
    for (const auto& [name, cell] : module.at("cells").items()) read_cell(name, cell);
    const Json memories = module.value("memories", Json::object());
    for (const auto& [name, memory] : memories.items()) {
      netlist_.memories.push_back({name, memory.at("width").get<std::uint32_t>(),
                                   memory.at("start_offset").get<std::int64_t>(),
                                   memory.at("size").get<std::uint64_t>()});
    }
    return std::move(netlist_);
  }

 private:
  Bus read_bus(const Json& bits) {
    effort_.spend(10 + bits.size());
    Bus bus;
    for (const Json& bit : bits) {
      // Yosys numbers wires from 2.
      bus.push_back(bit.is_string() ? constant_net(bit.get<std::string>().at(0))
                                    : bit.get<Net>() + 1);
      netlist_.net_count = std::max(netlist_.net_count, bus.back() + 1);
    }
    return bus;
  }

  std::string place(const Json& object) const {
    return outline_.place_of(object.at("attributes").value("src", ""));
  }

  void read_wire(const std::string& name, const Json& from, const Json& ports) {
    Wire& wire = netlist_.wires.emplace_back();
    wire.name = name;
    wire.is_public = from.at("hide_name") == 0;
    if (wire.is_public) wire.place = place(from);
    wire.bus = read_bus(from.at("bits"));
    wire.initial = constant_bus(from.at("attributes").value("init", ""));
    wire.right = from.value("offset", 0);
    wire.left = wire.right + std::ssize(wire.bus) - 1;
    if (from.value("upto", 0) != 0) std::swap(wire.left, wire.right);
    const std::string own_name = name.substr(name.rfind('.') + 1);
    wire.may_count_loops = outline_.counts_a_loop(own_name);
    wire.is_signed_index = outline_.is_signed_index(own_name) ||
                           (from.value("signed", 0) != 0 && outline_.is_index(own_name));
    wire.is_unsigned_index = from.value("signed", 0) == 0 && outline_.is_index(own_name);
    if (!ports.contains(name)) return;
    const auto direction = ports.at(name).at("direction").get<std::string>();
    wire.port = direction == "input"    ? Wire::Port::input
                : direction == "output" ? Wire::Port::output
                                        : Wire::Port::inout;
  }

  void read_cell(const std::string& name, const Json& from) {
    Cell cell{name, without_parameters(from.at("type").get<std::string>()), place(from), {}, {},
              {}};
    if (cell.type == "$scopeinfo" || cell.type == "$print") return;
    for (const auto& [key, value] : from.at("parameters").items()) {
      cell.parameters[key] = value.get<std::string>();
    }
    for (const auto& [port, bits] : from.at("connections").items()) {
      const bool is_output = from.at("port_directions").at(port) == "output";
      (is_output ? cell.outputs : cell.inputs)[port] = read_bus(bits);
    }
    netlist_.cells.push_back(std::move(cell));
  }

  const Outline& outline_;
  Effort& effort_;
  Netlist netlist_;
};

}  // namespace

Bus constant_bus(const std::string& digits) {
  Bus bus(digits.size());
  std::transform(digits.rbegin(), digits.rend(), bus.begin(), constant_net);
  return bus;
}

std::uint64_t Cell::number(const std::string& parameter) const {
  const auto found = parameters.find(parameter);
  if (found == parameters.end()) return 0;
  std::uint64_t value = 0;
  for (const char digit : found->second) value = 2 * value + (digit == '1' ? 1 : 0);
  return value;
}

std::string Cell::memory() const {
  const auto found = parameters.find("MEMID");
  if (found == parameters.end() || !type.starts_with("$mem")) return {};
  return found->second.substr(found->second.starts_with('\\') ? 1 : 0);
}

std::string Netlist::name_of(Net net) const {
  for (const Wire& wire : wires) {
    if (wire.is_public && std::ranges::count(wire.bus, net) > 0) return wire.name;
  }
  return {};
}

Netlist read_netlist(const std::string& json, const Outline& outline, Effort& effort) {
  try {
    const Json design = Json::parse(json);
    for (const Json& module : design.at("modules")) {
      if (module.at("attributes").contains("top"))
        return NetlistReader(outline, effort).read(module);
    }
  } catch (const Json::exception& error) {
    throw std::runtime_error(std::string("cannot read the netlist from Yosys: ") + error.what());
  }
  throw std::runtime_error("the netlist from Yosys has no top module");
}

}  // namespace kavy
