#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "formats/input.hpp"
#include "formats/verilog/yosys/netlist.hpp"
#include "kavy/options.hpp"

namespace kavy {

struct Elaboration {
  std::string top;
  /// "file:line" of the top module.
  std::string place;
  Netlist netlist;
  std::vector<std::string> warnings;
  std::vector<std::string> included_files;
};

/// Has Yosys parse and flatten the design, and nothing more: its optimisers may pick a value for
/// what is undefined. Throws InputError.
Elaboration elaborate(const std::vector<Input>& inputs, const LoadOptions& options,
                      std::optional<std::size_t> memory_megabytes, Effort& effort);

}  // namespace kavy
