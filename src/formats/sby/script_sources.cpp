#include "formats/sby/script_sources.hpp"

#include <fmt/core.h>
#include <glob.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "formats/verilog/file_list.hpp"
#include "formats/verilog/tokens.hpp"

namespace kavy::sby {
namespace {

namespace fs = std::filesystem;

std::string name_of(const std::string& setting) { return setting.substr(0, setting.find('=')); }

std::string definition(const std::string& setting, const Command& command) {
  const std::string name = name_of(setting);
  if (!is_plain_name(name)) command.refuse(quote(name) + " is not the name of a macro");
  return fmt::format("`define {} {} \n", name,
                     setting.substr(std::min(name.size() + 1, setting.size())));
}

std::string unquoted(const std::string& word) {
  const bool is_quoted = word.size() >= 2 && word.starts_with('"') && word.ends_with('"');
  return is_quoted ? word.substr(1, word.size() - 2) : word;
}

bool accept_language(Command& command) {
  return command.accept(
      {"-vlog95", "-vlog2k", "-sv2005", "-sv2009", "-sv2012", "-sv2017", "-sv2023", "-sv"});
}

void refuse_vhdl(Command& command) {
  if (command.accept({"-vhdl", "-vhdl87", "-vhdl93", "-vhdl2k", "-vhdl2008", "-vhdl2019"})) {
    command.refuse("VHDL is not supported");
  }
}

std::vector<std::string> matching_files(const std::string& pattern) {
  glob_t found = {};
  glob(pattern.c_str(), 0, nullptr, &found);
  std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

/// Makes the condition of each `restrict` true, and keeps the lines as they are.
std::string without_restrictions(const Input& input, const Command& command, Effort& effort) {
  std::string text = input.text;
  bool in_restriction = false;
  std::size_t open = 0;
  int depth = 0;
  for (const Token& token : tokenize_verilog(input.text, effort)) {
    const auto at = static_cast<std::size_t>(token.text.data() - input.text.data());
    if (token.text == "`include")
      command.refuse("-norestrict is not supported for a file that includes others");
    in_restriction = in_restriction || token.text == "restrict";
    if (!in_restriction) continue;
    if (token.text == "(" && depth++ == 0) open = at + 1;
    if (token.text != ")" || --depth > 0) continue;
    for (std::size_t i = open; i < at; ++i) {
      if (text[i] != '\n' && text.compare(i, 2, "\\\n") != 0) text[i] = ' ';
    }
    text[std::min(text.find(' ', open), at - 1)] = '1';
    in_restriction = false;
  }
  return text;
}

}  // namespace

ScriptSources::ScriptSources(Script& script, const WorkFolder& folder, Effort& effort)
    : script_(script), folder_(folder), effort_(effort), users_macros_(script.options.undefines) {
  for (const std::string& setting : script.options.defines)
    users_macros_.push_back(name_of(setting));
  // Which of these a file sees depends on the command that reads it.
  for (const char* name : {"FORMAL", "YOSYS"}) {
    if (std::ranges::count(users_macros_, name) == 0) script.options.undefines.emplace_back(name);
  }
  add_include_directory(".");
}

bool ScriptSources::follow(Command& command) {
  const std::string& name = command.name();
  if (name == "read") {
    follow_read(command);
  } else if (name == "verific") {
    follow_verific(command);
  } else if (name == "read_verilog") {
    follow_read_verilog(command, defaults_);
  } else if (name == "read_slang") {
    script_.is_for_yosys = false;
    take_simulator_options(command.take_rest(), command, {});
  } else if (name == "verilog_defines") {
    follow_verilog_defines(command);
  } else if (name == "verilog_defaults") {
    follow_verilog_defaults(command);
  } else {
    return false;
  }
  return true;
}

void ScriptSources::follow_read(Command& command) {
  refuse_vhdl(command);
  if (command.accept({"-verific"})) {
    uses_verific_ = true;
  } else if (command.accept({"-noverific"})) {
    uses_verific_ = false;
  } else if (command.accept({"-define"})) {
    // Some projects write "-define -DNAME", which defines nothing that a source could test.
    for (const std::string& setting : command.take_rest()) {
      if (setting.starts_with('-')) {
        script_.warnings.push_back(fmt::format("{}: {} is no name, so it defines nothing",
                                               command.line().place(), quote(setting)));
      } else {
        define(setting, command);
      }
    }
  } else if (command.accept({"-undef"})) {
    while (!command.done()) undefine(command.take(), command);
  } else if (command.accept({"-incdir"})) {
    while (!command.done()) add_include_directory(command.take());
  } else if (uses_verific_) {
    follow_verific(command);
  } else if (command.accept({"-f"})) {
    take_simulator_options({"-f", command.take()}, command, {.macros = {"YOSYS=1"}});
  } else if (command.accept({"-F"})) {
    take_simulator_options({"-F", command.take()}, command, {.macros = {"YOSYS=1"}});
  } else if (accept_language(command) || command.at_option()) {
    follow_read_verilog(command, defaults_);
  } else {
    command.refuse("the first argument must be a language, such as -sv or -formal");
  }
  command.require_done();
}

void ScriptSources::follow_verific(Command& command) {
  script_.is_for_yosys = false;
  // All libraries are one here.
  while (command.accept({"-work", "-L"})) command.take();
  refuse_vhdl(command);
  Dialect dialect{.macros = {"YOSYS=1", "VERIFIC=1"}};
  const bool relative_to_list = command.accept({"-F"});
  if (relative_to_list || command.accept({"-f"})) {
    dialect.is_formal = command.accept({"-formal"});
    accept_language(command);
    take_simulator_options({relative_to_list ? "-F" : "-f", command.take()}, command, dialect);
  } else if (dialect.is_formal = command.accept({"-formal"});
             dialect.is_formal || accept_language(command)) {
    // Verific keeps these macros for later files.
    for (std::string setting; command.accept_with_value("-D", setting);) define(setting, command);
    if (command.at_option() || command.done()) command.refuse_next();
    while (!command.done()) read_files(command.take(), dialect, command);
  } else if (command.accept({"-vlog-define"})) {
    while (!command.done()) define(command.take(), command);
  } else if (command.accept({"-vlog-undef"})) {
    while (!command.done()) undefine(command.take(), command);
  } else if (command.accept({"-vlog-incdir"})) {
    while (!command.done()) add_include_directory(command.take());
  } else if (command.accept({"-vlog-libdir"})) {
    while (!command.done())
      script_.options.library_directories.push_back(folder_.locate(command.take()));
  } else if (command.accept({"-vlog-libext"})) {
    while (!command.done()) script_.options.library_extensions.push_back(command.take());
  } else if (command.accept({"-set-error", "-set-warning", "-set-info", "-set-ignore"})) {
    command.take_rest();  // Verific's own messages.
  }
  command.require_done();
}

void ScriptSources::take_verilog_options(Command& command, Dialect& dialect) {
  for (std::string value; command.at_option();) {
    if (command.accept({"-formal"})) {
      dialect.is_formal = true;
    } else if (command.accept({"-nosynthesis"})) {
      dialect.defines_synthesis = false;
    } else if (command.accept({"-assume-asserts"})) {
      dialect.assumes_assertions = true;
    } else if (command.accept({"-noassert"})) {
      dialect.drops_assertions = true;
    } else if (command.accept({"-norestrict"})) {
      dialect.drops_restrictions = true;
    } else if (command.accept({"-lib"})) {
      dialect.makes_black_boxes = true;
    } else if (command.accept_with_value("-D", value)) {
      dialect.macros.push_back(value);
    } else if (command.accept_with_value("-I", value)) {
      add_include_directory(value);
    } else if (!command.accept({"-sv", "-defer", "-noopt", "-mem2reg", "-nomem2reg", "-noblackbox",
                                "-nodisplay", "-noautowire"})) {
      command.refuse_next();
    }
  }
}

void ScriptSources::follow_read_verilog(Command& command, Dialect dialect) {
  dialect.macros.emplace_back("YOSYS=1");
  take_verilog_options(command, dialect);
  if (command.done()) command.refuse("it names no file");
  while (!command.done()) {
    if (command.at_option()) command.refuse("options must come before the files");
    read_files(command.take(), dialect, command);
  }
}

void ScriptSources::follow_verilog_defines(Command& command) {
  for (std::string value; !command.done();) {
    if (command.accept_with_value("-D", value)) {
      define(value, command);
    } else if (command.accept_with_value("-U", value)) {
      undefine(name_of(value), command);
    } else if (!command.accept({"-list"})) {
      command.refuse_next();
    }
  }
}

void ScriptSources::follow_verilog_defaults(Command& command) {
  if (!command.accept({"-add"})) command.refuse_next();
  take_verilog_options(command, defaults_);
  command.require_done();
}

void ScriptSources::take_simulator_options(const std::vector<std::string>& words,
                                           const Command& command, Dialect dialect) {
  std::vector<Argument> arguments;
  for (const std::string& word : words) {
    if (word == "--no-synthesis-define") {
      dialect.defines_synthesis = false;
    } else if (word != "--keep-hierarchy" && word != "--best-effort-hierarchy" &&
               word != "--ignore-timing") {
      arguments.push_back(Argument::plain(unquoted(word), command.line().place()));
    }
  }
  // Their macros are for their own files alone.
  std::vector<std::string> defines = std::exchange(script_.options.defines, {});
  std::vector<std::string> undefines = std::exchange(script_.options.undefines, {});
  SimulatorOptions listed(
      script_.options, [this](const std::string& written) { return folder_.locate(written); },
      effort_);
  listed.take(arguments);
  std::swap(defines, script_.options.defines);
  std::swap(undefines, script_.options.undefines);
  for (const std::string& setting : defines)
    dialect.macros.push_back(setting == name_of(setting) ? setting + "=1" : setting);
  for (const std::string& name : undefines) {
    std::erase_if(dialect.macros, [&](const auto& setting) { return name_of(setting) == name; });
    dialect.defines_synthesis = dialect.defines_synthesis && name != "SYNTHESIS";
    undefine(name, command);
  }
  script_.files.insert(script_.files.end(), listed.lists.begin(), listed.lists.end());
  for (const std::string& path : listed.sources) read_file(path, dialect, command);
}

void ScriptSources::define(const std::string& setting, const Command& command) {
  if (std::ranges::count(users_macros_, name_of(setting)) > 0) return;
  undefine(name_of(setting), command);
  preamble_ += definition(setting, command);
}

void ScriptSources::undefine(const std::string& name, const Command& command) {
  if (!is_plain_name(name)) command.refuse(quote(name) + " is not the name of a macro");
  if (std::ranges::count(users_macros_, name) > 0) return;
  close_scope();
  preamble_ += fmt::format("`ifdef {0}\n`undef {0}\n`endif\n", name);
}

void ScriptSources::add_include_directory(const std::string& written) {
  const fs::path path = folder_.locate(unquoted(written));
  // Yosys lets a missing one pass. A header that is then not found is an error.
  std::error_code missing;
  if (fs::is_directory(path, missing)) script_.options.include_directories.push_back(path);
}

/// A command's macros yield to those that are defined already, and end with the command.
void ScriptSources::open_scope(const Dialect& dialect, const Command& command) {
  std::vector<std::string> macros(dialect.macros.rbegin(), dialect.macros.rend());
  if (dialect.is_formal || dialect.defines_synthesis)
    macros.emplace_back(dialect.is_formal ? "FORMAL=1" : "SYNTHESIS=1");
  for (const std::string& setting : macros) {
    const std::string name = name_of(setting);
    if (std::ranges::count(users_macros_, name) > 0) continue;
    preamble_ += fmt::format("`ifndef {0}\n{1}`define KAVY_SCOPED_{0}\n`endif\n", name,
                             definition(setting, command));
    scoped_macros_.push_back(name);
  }
}

void ScriptSources::close_scope() {
  for (const std::string& name : std::exchange(scoped_macros_, {})) {
    preamble_ +=
        fmt::format("`ifdef KAVY_SCOPED_{0}\n`undef {0}\n`undef KAVY_SCOPED_{0}\n`endif\n", name);
  }
}

void ScriptSources::read_files(const std::string& written, const Dialect& dialect,
                               const Command& command) {
  const std::string path = folder_.locate(unquoted(written));
  std::error_code missing;
  const std::vector<std::string> paths =
      fs::is_regular_file(path, missing) ? std::vector{path} : matching_files(path);
  if (paths.empty()) {
    command.refuse(folder_.holds(path) ? written + " is not among [files]"
                                       : path + ": no such file");
  }
  for (const std::string& each : paths) read_file(each, dialect, command);
}

void ScriptSources::read_file(const std::string& path, const Dialect& dialect,
                              const Command& command) {
  close_scope();
  open_scope(dialect, command);
  // Yosys starts each file with the default.
  script_.inputs.push_back(
      {command.line().file, std::exchange(preamble_, {}) + "`default_nettype wire\n"});
  script_.files.push_back(path);
  Input& input = script_.inputs.emplace_back(read_input(path, effort_));
  if (dialect.drops_restrictions) input.text = without_restrictions(input, command, effort_);
  if (dialect.drops_assertions || dialect.assumes_assertions) {
    using Action = FormalEdit::Action;
    script_.edits.push_back(
        {.action = dialect.drops_assertions ? Action::remove : Action::assert_to_assume,
         .statements = {Statement::assertion},
         .file = path});
  }
  if (!dialect.makes_black_boxes) return;
  const std::vector<Token> tokens = tokenize_verilog(input.text, effort_);
  for (std::size_t i = 1; i < tokens.size(); ++i) {
    if (tokens[i - 1].text == "module") script_.options.black_boxes.emplace_back(tokens[i].bare());
  }
}

}  // namespace kavy::sby
