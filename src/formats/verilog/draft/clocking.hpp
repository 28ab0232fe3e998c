#pragma once

#include <map>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "formats/verilog/draft/nets.hpp"

namespace kavy::draft {

/// Tells the clock of each process from its resets, and whether the design has one plain clock.
class Clocking {
 public:
  /// Fills in the clock and resets of every process, and lets what it writes see its clock after
  /// the edge. Throws InputError.
  Clocking(Draft& draft, std::vector<Register>& registers);

  /// One edge of one input, which is not read as data.
  bool is_plain() const { return is_plain_; }
  /// Those that are edges of an input of the top module.
  const std::set<Edge>& input_edges() const { return input_edges_; }
  /// Through wires and inverters.
  Edge trace(Edge edge);
  NodeId is_active(Edge reset) { return reset.rising ? reset.signal : words_.invert(reset.signal); }
  /// What becomes of `value` once the edge has happened.
  NodeId after_edge(Edge edge, NodeId value);

 private:
  NodeId with_latch_closed(NodeId signal, int depth);
  void sort_out_events(Process& process);
  std::vector<std::size_t> tested_events(const Process& process);
  NodeId seen_by(ProcessId process, NodeId value);
  void note_use(ProcessId process);
  bool reads_as_data(Edge clock);

  Draft& draft_;
  WordBuilder& words_;
  bool is_plain_ = true;
  bool has_global_clock_ = false;
  std::set<Edge> input_edges_;
  /// All that is stored or checked.
  std::vector<NodeId> data_;
  std::map<Edge, std::unordered_map<NodeId, NodeId>> after_edge_;
};

}  // namespace kavy::draft
