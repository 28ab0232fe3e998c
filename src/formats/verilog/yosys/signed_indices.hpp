#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "formats/verilog/yosys/netlist.hpp"

namespace kavy {

/// Yosys gives a memory's address as bare bits. This tells from their origin whether they are
/// signed.
class SignedIndices {
 public:
  /// `drivers` are those of find_drivers().
  SignedIndices(const Netlist& netlist, const std::vector<std::size_t>& drivers);

  bool contains(Bus address) const;

 private:
  const Netlist& netlist_;
  const std::vector<std::size_t>& drivers_;
  /// For the bits of each of the user's wires.
  std::map<Bus, bool> is_signed_;
};

}  // namespace kavy
