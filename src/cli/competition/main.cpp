// kavy-hwmcc: `kavy hwmcc` as a program of its own.
#include "cli/command.hpp"
#include "formats/verilog/verilog.hpp"
#include "kavy/error.hpp"
#include "kavy/sources.hpp"

namespace kavy {

// With these defined here, the linker takes no Verilog reader from the library.

bool has_reader(Reader /*reader*/) { return false; }

LoadedDesign read_verilog(const std::vector<Input>& inputs, const LoadOptions& /*options*/,
                          std::optional<std::size_t> /*memory_megabytes*/, Effort& /*effort*/) {
  throw InputError(inputs.front().name +
                   ": kavy-hwmcc reads AIGER and BTOR2; use kavy for Verilog");
}

void require_property(const LoadedDesign& /*loaded*/, const std::vector<Input>& /*inputs*/,
                      Effort& /*effort*/) {}

}  // namespace kavy

int main(int argc, char** argv) {
  kavy::cli::Commands commands;
  commands.push_back(kavy::cli::make_hwmcc_command());
  kavy::cli::run_and_exit(commands, argc, argv);
}
