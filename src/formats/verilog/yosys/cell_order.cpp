#include "formats/verilog/yosys/cell_order.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "kavy/error.hpp"

namespace kavy {
namespace {

[[noreturn]] void refuse_second_driver(const Netlist& netlist, Net net, const std::string& place) {
  const std::string name = net < kFirstWireNet ? "" : netlist.name_of(net);
  throw InputError(
      fmt::format("{}: {} has more than one driver", place, name.empty() ? "a signal" : name));
}

/// The nets that the outputs of a cell depend on within a step.
Bus immediate_inputs(const Netlist& netlist, const Cell& cell, bool steps_are_cycles) {
  Bus needed;
  if (cell.outputs.empty() || !cell.type.starts_with('$')) return needed;
  const bool is_flip_flop = cell.outputs.contains("Q") && !cell.is_latch();
  for (const auto& [port, bus] : cell.inputs) {
    if (is_flip_flop && port == "D") continue;
    for (std::size_t i = 0; i < bus.size(); ++i) {
      if (port != "AD" || bus[i] != cell.outputs.at("Q")[i]) needed.push_back(bus[i]);
    }
  }
  if (steps_are_cycles || !cell.is_memory_read()) return needed;
  for (const Cell& port : netlist.cells) {
    if (port.is_memory_write() && port.memory() == cell.memory()) {
      needed.push_back(port.inputs.at("CLK")[0]);
    }
  }
  return needed;
}

bool can_split(const Cell& cell) {
  static const std::set<std::string> kBitwise = {"$not", "$pos",  "$and", "$or",
                                                 "$xor", "$xnor", "$mux", "$pmux"};
  return kBitwise.contains(cell.type) && cell.outputs.at("Y").size() > 1;
}

Cell bit_of(const Cell& cell, std::size_t bit) {
  Cell part{cell.name, cell.type, cell.place, {}, {}, {{"Y", {cell.outputs.at("Y")[bit]}}}};
  const std::size_t width = cell.outputs.at("Y").size();
  for (const auto& [port, bus] : cell.inputs) {
    Bus& taken = part.inputs[port];
    if (port == "S") {
      taken = bus;
    } else if (cell.type == "$pmux") {
      for (std::size_t i = bit; i < bus.size(); i += width) taken.push_back(bus[i]);
    } else {
      taken = {bit < bus.size() ? bus[bit] : cell.flag(port + "_SIGNED") ? bus.back() : kZeroNet};
    }
  }
  return part;
}

class CellGraph {
 public:
  CellGraph(const Netlist& netlist, bool steps_are_cycles, Effort& effort)
      : sources_(netlist.cells.size()), users_(netlist.cells.size()) {
    const std::vector<std::size_t> drivers = find_drivers(netlist);
    for (std::size_t cell = 0; cell < netlist.cells.size(); ++cell) {
      std::set<std::size_t> sources;
      for (const Net net : immediate_inputs(netlist, netlist.cells[cell], steps_are_cycles)) {
        effort.spend(5);
        if (drivers[net] < kDrivenByPort) sources.insert(drivers[net]);
      }
      sources_[cell].assign(sources.begin(), sources.end());
      for (const std::size_t source : sources) users_[source].push_back(cell);
    }
  }

  /// Leaves out the cells on or behind a loop.
  std::vector<std::size_t> forwards() const { return peel(sources_, users_); }

  /// Marks the cells on loops, and on paths between loops.
  std::vector<bool> entangled() const {
    std::vector<bool> marked(sources_.size(), true);
    for (const std::size_t cell : forwards()) marked[cell] = false;
    for (const std::size_t cell : peel(users_, sources_)) marked[cell] = false;
    return marked;
  }

 private:
  using Edges = std::vector<std::vector<std::size_t>>;

  static std::vector<std::size_t> peel(const Edges& before, const Edges& after) {
    std::vector<std::size_t> order;
    std::vector<std::size_t> waiting;
    for (const auto& edges : before) {
      if (edges.empty()) order.push_back(waiting.size());
      waiting.push_back(edges.size());
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const std::size_t next : after[order[i]]) {
        if (--waiting[next] == 0) order.push_back(next);
      }
    }
    return order;
  }

  Edges sources_;
  Edges users_;
};

[[noreturn]] void refuse_loop(const Netlist& netlist, const std::vector<bool>& entangled) {
  std::string place;
  std::string name;
  for (std::size_t i = 0; i < netlist.cells.size() && name.empty(); ++i) {
    if (!entangled[i]) continue;
    place = netlist.cells[i].place;
    name = netlist.name_of(netlist.cells[i].outputs.begin()->second[0]);
  }
  throw InputError(fmt::format("{}: {} depends on itself with no register in between", place,
                               name.empty() ? "a signal" : name));
}

void split_entangled(Netlist& netlist, const std::vector<bool>& entangled) {
  std::vector<Cell> cells;
  for (std::size_t i = 0; i < netlist.cells.size(); ++i) {
    const Cell& cell = netlist.cells[i];
    if (!entangled[i] || !can_split(cell)) {
      cells.push_back(cell);
      continue;
    }
    for (std::size_t bit = 0; bit < cell.outputs.at("Y").size(); ++bit)
      cells.push_back(bit_of(cell, bit));
  }
  if (cells.size() == netlist.cells.size()) refuse_loop(netlist, entangled);
  netlist.cells = std::move(cells);
}

}  // namespace

std::vector<std::size_t> find_drivers(const Netlist& netlist) {
  std::vector<std::size_t> drivers(netlist.net_count, kNoDriver);
  const auto claim = [&](const Bus& bus, std::size_t driver, const std::string& place) {
    for (const Net net : bus) {
      if (net < kFirstWireNet || drivers[net] != kNoDriver)
        refuse_second_driver(netlist, net, place);
      drivers[net] = driver;
    }
  };
  for (const Wire& wire : netlist.wires) {
    if (wire.port == Wire::Port::input) claim(wire.bus, kDrivenByPort, wire.place);
  }
  for (std::size_t i = 0; i < netlist.cells.size(); ++i) {
    for (const auto& [port, bus] : netlist.cells[i].outputs) claim(bus, i, netlist.cells[i].place);
  }
  return drivers;
}

void sort_cells(Netlist& netlist, bool steps_are_cycles, Effort& effort) {
  while (true) {
    const CellGraph graph(netlist, steps_are_cycles, effort);
    const std::vector<std::size_t> order = graph.forwards();
    if (order.size() < netlist.cells.size()) {
      split_entangled(netlist, graph.entangled());
      continue;
    }
    std::vector<Cell> sorted;
    for (const std::size_t cell : order) sorted.push_back(std::move(netlist.cells[cell]));
    netlist.cells = std::move(sorted);
    return;
  }
}

}  // namespace kavy
