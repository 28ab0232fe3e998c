#include "formats/verilog/yosys/signed_indices.hpp"

#include <algorithm>

#include "formats/verilog/yosys/cell_order.hpp"

namespace kavy {
namespace {

/// Yosys passes the address of a write through multiplexers whose other arms are x.
Bus defined_arm(const Cell& mux, std::size_t width) {
  const Bus& choices = mux.inputs.at("B");
  for (auto arm = choices.begin(); arm != choices.end();
       arm += static_cast<std::ptrdiff_t>(width)) {
    if (*arm != kUnknownNet) return {arm, arm + static_cast<std::ptrdiff_t>(width)};
  }
  return mux.inputs.at("A");
}

}  // namespace

SignedIndices::SignedIndices(const Netlist& netlist, const std::vector<std::size_t>& drivers)
    : netlist_(netlist), drivers_(drivers) {
  if (netlist.memories.empty()) return;
  for (const Wire& wire : netlist.wires) {
    if (wire.is_public) is_signed_[wire.bus] |= wire.is_signed_index;
  }
  // Where the same bits serve as both kinds of index, Yosys's reading stands.
  for (const Wire& wire : netlist.wires) {
    if (wire.is_public && wire.is_unsigned_index) is_signed_[wire.bus] = false;
  }
}

bool SignedIndices::contains(Bus address) const {
  // Bounded, since cells that are split into bits may form a loop of words.
  for (std::size_t step = 0; step <= netlist_.cells.size(); ++step) {
    if (address.back() < kFirstWireNet) return false;
    if (const auto wire = is_signed_.find(address); wire != is_signed_.end()) return wire->second;
    const std::size_t width = address.size();
    if (width > 1 && address[width - 1] == address[width - 2]) {
      address.pop_back();
      continue;
    }
    if (drivers_[address.back()] >= kDrivenByPort) return false;
    const Cell& cell = netlist_.cells[drivers_[address.back()]];
    if (!cell.outputs.contains("Y") || cell.outputs.at("Y") != address) return false;
    if (cell.type != "$mux" && cell.type != "$pmux") {
      const bool is_shift = cell.type.starts_with("$sh") || cell.type.starts_with("$ssh");
      return width > 1 && cell.flag("A_SIGNED") && cell.type != "$shiftx" &&
             (is_shift || !cell.inputs.contains("B") || cell.flag("B_SIGNED"));
    }
    address = defined_arm(cell, width);
  }
  return false;
}

}  // namespace kavy
