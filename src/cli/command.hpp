#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace kavy::cli {

inline constexpr int kExitSuccess = 0;
inline constexpr int kExitError = 1;
inline constexpr int kExitUsage = 2;
inline constexpr int kExitFailed = 10;
inline constexpr int kExitUndecided = 30;

/// The command line makes no sense. Ends the program with kExitUsage; any other exception ends it
/// with kExitError.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One flag or positional argument. Only command_line.cpp knows the parser behind it.
struct Flag {
  /// "--timeout", "-v,--verbose", or for a positional argument "MODEL".
  std::string names;
  /// "SECONDS"; empty for a switch or a positional argument.
  std::string value_name;
  std::string help;
  /// Gets each value, or "" for a switch. May throw UsageError.
  std::function<void(const std::string&)> set;
  bool repeatable = false;
  /// For positional arguments, which are otherwise required.
  bool optional = false;
  /// The heading that --help lists it under. Without one, it is hidden.
  std::string group = "Options";
  /// The values that shells offer to complete.
  std::vector<std::string> choices = {};
};

using Flags = std::vector<Flag>;

/// A subcommand. To add one, give it a file of its own and a line in main.cpp.
class Command {
 public:
  virtual ~Command() = default;

  virtual std::string name() const = 0;
  virtual std::string summary() const = 0;
  /// Shown at the end of the command's --help.
  virtual std::string footer() const { return {}; }
  virtual Flags flags() { return {}; }
  /// A command that parses its arguments itself keeps them and returns true.
  virtual bool take_raw_arguments(const std::vector<std::string>& /*arguments*/) { return false; }
  /// Returns the exit status.
  virtual int run() = 0;
};

std::unique_ptr<Command> make_check_command();
std::unique_ptr<Command> make_verify_command();
std::unique_ptr<Command> make_hwmcc_command();
std::unique_ptr<Command> make_sby_command();
std::unique_ptr<Command> make_batch_command();
std::unique_ptr<Command> make_generate_command();

using Commands = std::vector<std::unique_ptr<Command>>;
Commands all_commands();

/// Runs the command that the arguments name. If there is just one, they do not name it.
[[noreturn]] void run_and_exit(const Commands& commands, int argc, char** argv);

}  // namespace kavy::cli
