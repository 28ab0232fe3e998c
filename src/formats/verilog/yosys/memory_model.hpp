#pragma once

#include <cstdint>
#include <vector>

#include "formats/verilog/yosys/clocking.hpp"
#include "formats/verilog/yosys/signed_indices.hpp"

namespace kavy {

/// Which of two processes wins that write the same word at once.
enum class WriteOrder : std::uint8_t { either, later_port };

/// A Verilog memory as an array. Outside its range a read gives x and a write does nothing.
class MemoryModel {
 public:
  MemoryModel(const Memory& memory, const Netlist& netlist, const SignedIndices& signed_indices,
              Nets& nets, Clocking& clocking, WriteOrder order);

  /// The array in the current step. The first call builds it.
  NodeId contents();
  NodeId read(const Cell& port);
  /// Once all is built: whether several processes write it.
  bool has_races() const { return has_races_; }

 private:
  struct Address {
    NodeId index;
    /// kNoNode where it always is.
    NodeId in_range;
  };

  struct Write {
    const Cell* port;
    NodeId index;
    NodeId data;
    NodeId enables;
    /// One bit: some of `enables` are set, and the address is in range.
    NodeId happens;
  };

  Address decode(const Cell& port, NodeId address);
  NodeId initial_contents();
  NodeId write(NodeId array, const Cell& port, NodeId address, NodeId data, NodeId enables);
  NodeId after_races(NodeId in_order);
  NodeId after_writes(NodeId array);
  NodeId after_sampled_writes(NodeId array);

  const Memory& memory_;
  const SignedIndices& signed_indices_;
  Nets& nets_;
  Clocking& clocking_;
  WriteOrder order_;
  bool has_races_ = false;
  Sort sort_;
  /// Later ones win.
  std::vector<const Cell*> initialisers_;
  std::vector<const Cell*> write_ports_;
  std::vector<Write> writes_;
  NodeId contents_ = kNoNode;
};

}  // namespace kavy
