#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "support/effort.hpp"

namespace kavy {

class Outline;

/// One wire of a netlist, or a constant.
using Net = std::uint32_t;
inline constexpr Net kZeroNet = 0;
inline constexpr Net kOneNet = 1;
/// x or z.
inline constexpr Net kUnknownNet = 2;
inline constexpr Net kFirstWireNet = 3;

/// Least significant first.
using Bus = std::vector<Net>;
/// The constant with these digits (0, 1, x or z), most significant first.
Bus constant_bus(const std::string& digits);

/// An instance of one of Yosys's primitives, or of a black box.
struct Cell {
  std::string name;
  std::string type;
  /// "file:line".
  std::string place;
  /// Numbers are binary digits.
  std::map<std::string, std::string> parameters;
  std::map<std::string, Bus> inputs;
  std::map<std::string, Bus> outputs;

  /// 0 if the parameter is missing.
  std::uint64_t number(const std::string& parameter) const;
  bool flag(const std::string& parameter) const { return number(parameter) != 0; }
  /// The name of the memory that it is a port or an initial value of, or empty.
  std::string memory() const;
  bool is_latch() const { return type == "$dlatch" || type == "$adlatch" || type == "$dlatchsr"; }
  bool is_memory_write() const { return type == "$memwr" || type == "$memwr_v2"; }
  bool is_memory_read() const { return type == "$memrd" || type == "$memrd_v2"; }
};

struct Wire {
  enum class Port : std::uint8_t { none, input, output, inout };
  std::string name;
  std::string place;
  /// Whether the name is the user's.
  bool is_public = false;
  Port port = Port::none;
  Bus bus;
  /// Empty if it has no initial value.
  Bus initial;
  /// As declared: [left:right].
  std::int64_t left = 0;
  std::int64_t right = 0;
  /// The netlist shows none of this, so these are guesses from the text: see Outline.
  bool may_count_loops = false;
  bool is_signed_index = false;
  bool is_unsigned_index = false;
};

struct Memory {
  std::string name;
  std::uint32_t width = 0;
  std::int64_t first_address = 0;
  std::uint64_t size = 0;
};

/// The flattened top module.
struct Netlist {
  std::vector<Wire> wires;
  std::vector<Cell> cells;
  std::vector<Memory> memories;
  Net net_count = kFirstWireNet;

  /// The user's name for a net, for a message; empty if it has none.
  std::string name_of(Net net) const;
};

/// Reads the output of write_json. Throws std::runtime_error if it has another form.
Netlist read_netlist(const std::string& json, const Outline& outline, Effort& effort);

}  // namespace kavy
