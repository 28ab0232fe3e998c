#pragma once

#include <cstdint>
#include <vector>

#include "formats/verilog/yosys/clocking.hpp"

namespace kavy {

/// A Verilog memory as an array. Outside its range a read gives x and a write does nothing.
class MemoryModel {
 public:
  MemoryModel(const Memory& memory, const Netlist& netlist, Nets& nets, Clocking& clocking);

  /// The array in the current step. The first call builds it.
  NodeId contents();
  NodeId read(const Cell& port);

 private:
  struct Address {
    NodeId index;
    /// kNoNode where it always is.
    NodeId in_range;
  };

  Address decode(NodeId address);
  NodeId initial_contents();
  NodeId write(NodeId array, NodeId address, NodeId data, NodeId enables);
  NodeId after_writes(NodeId array);
  NodeId after_sampled_writes(NodeId array);

  const Memory& memory_;
  Nets& nets_;
  Clocking& clocking_;
  Sort sort_;
  /// Later ones win.
  std::vector<const Cell*> initialisers_;
  std::vector<const Cell*> write_ports_;
  NodeId contents_ = kNoNode;
};

}  // namespace kavy
