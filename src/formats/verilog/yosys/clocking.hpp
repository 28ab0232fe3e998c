#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "formats/verilog/yosys/nets.hpp"
#include "kavy/options.hpp"

namespace kavy {

struct ClockEdge {
  Net net = kZeroNet;
  bool rising = true;

  auto operator<=>(const ClockEdge&) const = default;
};

/// The edge on which a register, a memory's write port or a check acts. Throws InputError for a
/// check with several, as newer versions of Yosys make them.
std::optional<ClockEdge> clock_edge(const Cell& cell);

/// What a step means. With one edge of one input that does nothing else, a step is a cycle.
/// Otherwise clocks are ordinary signals that change whenever they like, and a register takes the
/// value that its input had in the step before an edge.
class Clocking {
 public:
  Clocking(const Netlist& netlist, Nets& nets, Stepping stepping);

  bool has_plain_clock() const { return has_plain_clock_; }
  /// Whether the user chose what a step is.
  bool was_told() const { return stepping_ != Stepping::automatic; }
  bool steps_are_cycles() const {
    return was_told() ? stepping_ == Stepping::cycles : has_plain_clock_;
  }
  /// The edges of the top module's inputs that something acts on.
  const std::set<ClockEdge>& input_edges() const { return input_edges_; }
  /// True in a step that follows the edge. Not for when steps are cycles.
  NodeId happened(ClockEdge edge);

  /// Drives the output of a flip-flop or latch; false for any other cell. Only the signals that
  /// act at once need have their words yet.
  bool add_register(const Cell& cell);
  /// The value in the step before of a word that finish() will ask for.
  NodeId previous(Sort sort, std::function<NodeId()> word);
  void later(std::function<void()> task) { tasks_.push_back(std::move(task)); }
  /// To be called when all nets have their words.
  void finish();

  struct Sample {
    std::optional<ClockEdge> edge;
    NodeId value = kNoNode;
  };
  /// After finish(): what the one-bit flip-flop that drives `net` is about to store.
  std::optional<Sample> sample_of(Net net) const;

 private:
  NodeId active(const Cell& cell, const std::string& port);
  NodeId with_overrides(const Cell& cell, NodeId value);
  NodeId incoming(const Cell& cell);

  Nets& nets_;
  Stepping stepping_;
  bool has_plain_clock_ = true;
  std::set<ClockEdge> input_edges_;
  std::map<ClockEdge, NodeId> happened_;
  std::map<Net, Sample> samples_;
  std::vector<std::function<void()>> tasks_;
};

}  // namespace kavy
