#include "formats/verilog/yosys/checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <set>
#include <tuple>

namespace kavy {
namespace {

/// "assert", "assume", "cover", "live" or "fair".
std::string flavour_of(const Cell& cell) {
  return cell.type == "$check" ? cell.parameters.at("FLAVOR") : cell.type.substr(1);
}

/// "core.alu." from "$flatten\core.\alu.$assert$file:3$7", and from "core.alu.label".
std::string instance_path(const Cell& cell) {
  constexpr std::string_view kFlattened = "$flatten";
  if (!cell.name.starts_with('$')) return cell.name.substr(0, cell.name.rfind('.') + 1);
  if (!cell.name.starts_with(kFlattened)) return {};
  std::string path = cell.name.substr(0, cell.name.find(".$") + 1).erase(0, kFlattened.size());
  std::erase(path, '\\');
  return path;
}

std::vector<const Cell*> checks_in_source_order(const Netlist& netlist) {
  std::vector<const Cell*> cells;
  for (const Cell& cell : netlist.cells) {
    if (is_check(cell)) cells.push_back(&cell);
  }
  std::ranges::sort(cells, {}, [](const Cell* cell) {
    const std::size_t colon = cell->place.rfind(':');
    const auto number_after = [](const std::string& text, std::size_t mark) {
      return std::strtoul(text.c_str() + (mark + 1), nullptr, 10);
    };
    return std::tuple(instance_path(*cell), cell->place.substr(0, colon),
                      number_after(cell->place, colon),
                      number_after(cell->name, cell->name.rfind('$')), cell->name);
  });
  return cells;
}

class CheckTranslator {
 public:
  CheckTranslator(const Netlist& netlist, Nets& nets, Clocking& clocking, NodeId resetting)
      : nets_(nets), model_(nets.model()), clocking_(clocking), running_(nets.invert(resetting)) {
    for (const Wire& wire : netlist.wires) {
      if (wire.name.find("$formal$") != std::string::npos)
        check_nets_.insert(wire.bus.begin(), wire.bus.end());
    }
    for (const Wire& wire : netlist.wires) {
      if (!wire.is_public) continue;
      for (const Net net : wire.bus) check_nets_.erase(net);
    }
  }

  void add(const Cell& cell) {
    const std::string flavour = flavour_of(cell);
    const auto [enabled, holds, clocked] = observe(cell, flavour != "assume" && flavour != "fair");
    if (flavour == "assume") {
      model_.constraints.push_back(nets_.make(Op::implies, enabled, holds.value));
    } else if (flavour == "fair") {
      model_.fairness.push_back(nets_.invert(awaited(enabled, holds)));
    } else if (flavour == "live") {
      add_property(cell, PropertyKind::liveness, never_served(enabled, holds), clocked);
    } else if (flavour == "cover") {
      add_property(cell, PropertyKind::cover, nets_.both(enabled, holds.value), clocked);
    } else {
      add_property(cell, PropertyKind::safety, nets_.both(enabled, nets_.invert(holds.value)),
                   clocked);
    }
    model_.place_assumptions(cell.place);
  }

 private:
  struct Condition {
    NodeId value;
    /// Whether the check looks at it in this step.
    NodeId sampled;
  };
  struct Observation {
    NodeId enabled;
    Condition holds;
    /// See WordProperty.
    bool clocked = false;
  };

  /// Older versions of Yosys put a check in a clocked block behind flip-flops. We look at their
  /// inputs, so that it fails in the cycle where a simulator would report it.
  Observation observe(const Cell& cell, bool waits_for_reset) {
    NodeId enabled = nets_.input(cell, "EN");
    NodeId holds = nets_.input(cell, "A");
    std::optional<ClockEdge> clock = clock_edge(cell);
    const Net enable_net = cell.inputs.at("EN")[0];
    const auto enable_sample = clocking_.sample_of(enable_net);
    const auto holds_sample = clocking_.sample_of(cell.inputs.at("A")[0]);
    if (cell.type != "$check" && check_nets_.contains(enable_net) && enable_sample &&
        holds_sample) {
      enabled = enable_sample->value;
      holds = holds_sample->value;
      clock = enable_sample->edge;
    } else if (cell.flag("TRG_ENABLE") && !clock) {
      enabled = nets_.both(enabled, nets_.in_step_zero());
      waits_for_reset = false;
    }
    const bool is_initial = nets_.is_step_zero(enabled);
    if (waits_for_reset && !is_initial) enabled = nets_.both(enabled, running_);
    if (!clock || clocking_.steps_are_cycles())
      return {enabled, {holds, nets_.bit(true)}, clock.has_value()};
    const NodeId edge = clocking_.happened(*clock);
    enabled = nets_.both(edge, nets_.previous(enabled, nets_.bit(false)));
    return {enabled, {nets_.previous(holds, nets_.bit(false)), edge}};
  }

  /// True from each request until the condition holds.
  NodeId awaited(NodeId request, Condition holds) {
    const NodeId before = nets_.state({1}, nets_.bit(false));
    const NodeId unserved = nets_.invert(nets_.both(holds.value, holds.sampled));
    const NodeId now = nets_.both(nets_.either(before, request), unserved);
    nets_.set_next(before, now);
    return now;
  }

  /// Recurs on just those runs that, from a step of their choice, wait for ever.
  NodeId never_served(NodeId request, Condition holds) {
    const NodeId waiting = awaited(request, holds);
    const NodeId started = nets_.once(nets_.fresh(1));
    return nets_.both(started,
                      nets_.invert(nets_.once(nets_.both(started, nets_.invert(waiting)))));
  }

  void add_property(const Cell& cell, PropertyKind kind, NodeId signal, bool clocked) {
    const bool live = kind == PropertyKind::liveness;
    const std::size_t position = live ? liveness_count_++ : safety_count_++;
    const std::string name = cell.name.starts_with('$') ? fmt::format("{}{}{}", instance_path(cell),
                                                                      live ? 'j' : 'b', position)
                                                        : cell.name;
    model_.properties.push_back({name, kind, {signal}, cell.place});
    model_.properties.back().clocked = clocked;
  }

  Nets& nets_;
  WordModel& model_;
  Clocking& clocking_;
  NodeId running_;
  /// Nets that Yosys made for checks, and that are none of the user's.
  std::set<Net> check_nets_;
  std::size_t safety_count_ = 0;
  std::size_t liveness_count_ = 0;
};

}  // namespace

bool is_check(const Cell& cell) {
  static const std::set<std::string> kTypes = {"$assert", "$assume", "$cover",
                                               "$live",   "$fair",   "$check"};
  return kTypes.contains(cell.type);
}

void translate_checks(const Netlist& netlist, Nets& nets, Clocking& clocking, NodeId resetting) {
  CheckTranslator translator(netlist, nets, clocking, resetting);
  for (const Cell* cell : checks_in_source_order(netlist)) translator.add(*cell);
  if (clocking.steps_are_cycles()) return;
  // Nothing happens eventually if a clock may stop.
  for (const ClockEdge edge : clocking.input_edges())
    nets.model().fairness.push_back(clocking.happened(edge));
}

}  // namespace kavy
