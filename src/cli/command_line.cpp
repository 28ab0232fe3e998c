#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>
#include <cstdlib>
#include <map>
#include <new>
#include <sstream>

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "kavy/names.hpp"

namespace kavy::cli {
namespace {

/// The flags that take values. CLI11 would set them one flag after the other, but the place of a
/// file list among the sources matters.
using ValuedFlags = std::map<const CLI::Option*, Flag>;

void set_in_order(const CLI::App& app, const ValuedFlags& flags) {
  std::map<const CLI::Option*, std::size_t> taken;
  for (const CLI::Option* option : app.parse_order()) {
    const auto found = flags.find(option);
    if (found == flags.end()) continue;
    const Flag& flag = found->second;
    const std::string& value = option->results().at(taken[option]++);
    try {
      if (flag.repeatable || taken[option] == option->results().size()) flag.set(value);
    } catch (const UsageError& error) {
      throw UsageError(flag.names + ": " + error.what());
    }
  }
}

void declare(CLI::App& app, const Flag& flag, ValuedFlags& valued) {
  const bool positional = !flag.names.starts_with('-');
  if (!positional && flag.value_name.empty()) {
    app.add_flag_callback(
           flag.names, [flag] { flag.set(""); }, flag.help)
        ->group(flag.group);
    return;
  }
  CLI::Option* option = app.add_option(flag.names, CLI::callback_t(), flag.help);
  valued.emplace(option, flag);
  if (positional) {
    option->required(!flag.optional);
    if (flag.repeatable) option->expected(1, -1)->allow_extra_args()->option_text("...");
    return;
  }
  option->option_text(flag.value_name)->group(flag.group);
  option->multi_option_policy(flag.repeatable ? CLI::MultiOptionPolicy::TakeAll
                                              : CLI::MultiOptionPolicy::TakeLast);
}

/// The command to run, or null if the request was for help or for the version.
Command* parse(const Commands& commands, int argc, char** argv) {
  for (const auto& command : commands) {
    if (argc < 2 || command->name() != argv[1]) continue;
    if (command->take_raw_arguments({argv + 2, argv + argc})) return command.get();
  }
  CLI::App app("kavy proves or refutes the properties of a hardware design.", "kavy");
  app.set_version_flag("--version", "kavy " + std::string(version()));
  app.require_subcommand(0, 1);
  Command* chosen = nullptr;
  ValuedFlags valued;
  const bool is_alone = commands.size() == 1;
  if (is_alone) app.name("kavy-" + commands[0]->name())->description(commands[0]->summary());
  for (const auto& command : commands) {
    CLI::App* subcommand =
        is_alone ? &app : app.add_subcommand(command->name(), command->summary());
    subcommand->footer(command->footer());
    subcommand->callback([&chosen, each = command.get()] { chosen = each; });
    for (const Flag& flag : command->flags()) declare(*subcommand, flag, valued);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text, text);
    print_result(text.str());
    return nullptr;
  } catch (const CLI::ParseError& error) {
    if (!is_alone && app.get_subcommands().empty() && argc > 1) {
      throw UsageError(std::string("'") + argv[1] + "' is not a command; try 'kavy check MODEL'");
    }
    throw UsageError(error.what());
  }
  if (chosen == nullptr) throw UsageError("a command is needed; try 'kavy check MODEL'");
  set_in_order(is_alone ? app : *app.get_subcommands().front(), valued);
  return chosen;
}

int run(const Commands& commands, int argc, char** argv) {
  try {
    Command* command = parse(commands, argc, argv);
    const int status = command != nullptr ? command->run() : kExitSuccess;
    finish_results();
    return status;
  } catch (const UsageError& error) {
    print_error(error.what());
    print_message(commands.size() == 1
                      ? "Run it with --help for the usage."
                      : "Run 'kavy --help' or 'kavy COMMAND --help' for the usage.");
    return kExitUsage;
  } catch (const std::bad_alloc&) {
    print_error("out of memory");
  } catch (const std::invalid_argument& error) {
    print_error(error.what());
    return kExitUsage;
  } catch (const std::logic_error& error) {
    print_error(std::string("internal fault, please report it: ") + error.what());
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return kExitError;
}

}  // namespace

void run_and_exit(const Commands& commands, int argc, char** argv) {
  // A file size limit then shows as a failed write, which is reported.
  std::signal(SIGXFSZ, SIG_IGN);
  const int status = run(commands, argc, argv);
  std::fflush(nullptr);
  // Engines may still be freeing their memory on other threads. Nobody needs to wait for that.
  std::_Exit(status);
}

}  // namespace kavy::cli
