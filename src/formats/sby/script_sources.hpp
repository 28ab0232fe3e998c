#pragma once

#include <string>
#include <vector>

#include "formats/input.hpp"
#include "formats/sby/command.hpp"
#include "formats/sby/formal_edits.hpp"
#include "formats/sby/work_folder.hpp"
#include "kavy/options.hpp"

namespace kavy::sby {

/// All that a script asks for, in our terms.
struct Script {
  /// The sources, and between them pieces of our own that set macros.
  std::vector<Input> inputs = {};
  LoadOptions options;
  /// To be made in this order, once the design is read.
  std::vector<FormalEdit> edits = {};
  /// The sources, lists and scripts that it names.
  std::vector<std::string> files = {};
  std::vector<std::string> warnings = {};
  /// Whether all sources go to Yosys's own parser, and none to Verific or slang.
  bool is_for_yosys = true;
};

/// Follows the commands that read Verilog or set its macros.
class ScriptSources {
 public:
  /// What `script.options` say about a macro at this point prevails over the commands.
  ScriptSources(Script& script, const WorkFolder& folder, Effort& effort);

  /// False for any other command. Throws InputError.
  bool follow(Command& command);

 private:
  /// What holds for the files of one command.
  struct Dialect {
    std::vector<std::string> macros;
    bool is_formal = false;
    bool defines_synthesis = true;
    bool assumes_assertions = false;
    bool drops_assertions = false;
    bool drops_restrictions = false;
    bool makes_black_boxes = false;
  };

  void follow_read(Command& command);
  void follow_verific(Command& command);
  void follow_read_verilog(Command& command, Dialect dialect);
  void follow_verilog_defines(Command& command);
  void follow_verilog_defaults(Command& command);
  void take_verilog_options(Command& command, Dialect& dialect);
  void take_simulator_options(const std::vector<std::string>& words, const Command& command,
                              Dialect dialect);

  void define(const std::string& setting, const Command& command);
  void undefine(const std::string& name, const Command& command);
  void add_include_directory(const std::string& written);
  void read_files(const std::string& written, const Dialect& dialect, const Command& command);
  void read_file(const std::string& path, const Dialect& dialect, const Command& command);
  void open_scope(const Dialect& dialect, const Command& command);
  void close_scope();

  Script& script_;
  const WorkFolder& folder_;
  Effort& effort_;
  std::vector<std::string> users_macros_;
  /// Those that the last file got from its command.
  std::vector<std::string> scoped_macros_;
  /// Directives to go before the next file.
  std::string preamble_;
  Dialect defaults_;
  bool uses_verific_ = false;
};

}  // namespace kavy::sby
