#include "cli/command.hpp"

namespace kavy::cli {

Commands all_commands() {
  Commands commands;
  commands.push_back(make_check_command());
  commands.push_back(make_verify_command());
  commands.push_back(make_hwmcc_command());
  commands.push_back(make_sby_command());
  commands.push_back(make_batch_command());
  commands.push_back(make_generate_command());
  return commands;
}

}  // namespace kavy::cli

int main(int argc, char** argv) { kavy::cli::run_and_exit(kavy::cli::all_commands(), argc, argv); }
