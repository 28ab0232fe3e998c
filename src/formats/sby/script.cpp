#include "formats/sby/script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "formats/verilog/tokens.hpp"
#include "kavy/error.hpp"

namespace kavy::sby {
namespace {

using Action = FormalEdit::Action;

/// Passes that change how Yosys holds a design and not what it does, with the options that keep
/// it so. Where one would choose a value for an x, we go on allowing any.
const std::map<std::string, std::set<std::string>> kRewritingPasses = {
    {"clean", {"-purge"}},
    {"dffunmap", {"-ce-only", "-srst-only"}},
    {"memory", {"-nomap", "-nordff", "-norom", "-nowiden", "-nosat", "-memx"}},
    {"memory_collect", {}},
    {"memory_dff", {}},
    {"memory_map", {"-formal", "-keepdc"}},
    {"memory_memx", {}},
    {"memory_nordff", {}},
    {"opt",
     {"-fast", "-full", "-fine", "-keepdc", "-purge", "-mux_bool", "-mux_undef", "-nodffe",
      "-nosdff", "-noff", "-share_all", "-sat"}},
    {"opt_clean", {"-purge"}},
    {"opt_dff", {"-keepdc", "-nodffe", "-nosdff", "-sat"}},
    {"opt_expr", {"-keepdc", "-fine", "-full", "-mux_bool", "-mux_undef"}},
    {"opt_merge", {"-keepdc", "-share_all"}},
    {"opt_muxtree", {}},
    {"opt_reduce", {"-fine", "-full"}},
    {"pmuxtree", {}},
    {"proc", {"-norom", "-noopt", "-ifx"}},
    {"simplemap", {}},
    {"techmap", {}},
    {"uniquify", {}},
    {"wreduce", {"-keepdc", "-memx"}},
};

/// They only write to Yosys's log.
const std::set<std::string> kReports = {"check", "echo", "log", "ls", "stat"};

std::string without_escape(const std::string& name) {
  return name.substr(name.starts_with('\\') ? 1 : 0);
}

class Interpreter {
 public:
  Interpreter(const Task& task, const WorkFolder& folder, const LoadOptions& options,
              Effort& effort)
      : task_(task),
        folder_(folder),
        effort_(effort),
        users_(options),
        script_{.options = without_top(options)},
        sources_(script_, folder, effort) {
    script_.options.stepping = task.multiclock ? Stepping::moments : Stepping::cycles;
  }

  Script run() {
    follow(task_.script, 0);
    if (script_.inputs.empty()) throw InputError(task_.project + ": [script] reads no Verilog");
    for (const auto& [module, line] : must_be_top_) {
      if (module == top()) continue;
      line.refuse(fmt::format(
          "this is supported only for the top module, and {} is not named as that", module));
    }
    for (const std::string& setting : users_.parameters) set_parameter(setting);
    if (!users_.top.empty()) script_.options.top = users_.top;
    return std::move(script_);
  }

 private:
  static LoadOptions without_top(LoadOptions options) {
    options.top.clear();
    options.parameters.clear();
    return options;
  }

  const std::string& top() const { return script_.options.top; }

  void follow(const std::vector<Line>& lines, int nesting) {
    constexpr int kDeepestNesting = 20;
    for (Command& command : split_commands(lines)) {
      effort_.spend(1000);
      if (command.name() != "script") {
        follow(command);
        continue;
      }
      if (command.at_option()) command.refuse_next();
      const std::string path = folder_.locate(command.take());
      command.require_done();
      if (nesting == kDeepestNesting) command.refuse("scripts call each other without end");
      if (!std::filesystem::exists(path)) command.refuse(path + ": no such file");
      script_.files.push_back(path);
      follow(lines_of(read_input(path, effort_).text, path), nesting + 1);
    }
  }

  void follow(Command& command) {
    const std::string& name = command.name();
    const std::size_t inputs = script_.inputs.size();
    if (name == "verific" && command.accept({"-import"})) {
      follow_import(command);
    } else if (sources_.follow(command)) {
      if (script_.inputs.size() > inputs && has_edited_)
        command.refuse("reading after chformal is not supported");
      is_elaborated_ = is_elaborated_ || name == "read_verilog" || name == "read_slang";
    } else if (name == "prep" || name == "hierarchy") {
      follow_hierarchy(command);
    } else if (name == "chparam") {
      follow_chparam(command);
    } else if (name == "chformal") {
      follow_chformal(command);
    } else if (name == "cutpoint" || name == "blackbox") {
      follow_cutpoint(command);
    } else if (!follow_simple(command)) {
      command.line().refuse(fmt::format("the command {} is not supported", quote(name)));
    }
    command.require_done();
  }

  bool follow_simple(Command& command) {
    const std::string& name = command.name();
    if (name == "flatten") {
      while (command.accept({"-wb", "-noscopeinfo"})) continue;
      is_flattened_ = true;
    } else if (name == "tribuf") {
      script_.options.check_tristate_conflicts |= command.accept({"-formal"});
    } else if (name == "clk2fflogic" || name == "async2sync") {
      if (name == "async2sync" && task_.multiclock)
        command.refuse("not supported with 'multiclock on'");
      if (name == "clk2fflogic") script_.options.stepping = Stepping::moments;
    } else if (name == "setundef") {
      // What is undefined is free anyway. Any other value would be an assumption.
      while (command.accept({"-anyseq", "-undriven", "-undef"})) continue;
    } else if (name == "plugin") {
      if (!command.accept({"-i"}) || !command.accept({"slang", "slang.so"})) command.refuse_next();
    } else if (name == "setattr") {
      command.accept({"-mod"});
      const bool sets = command.accept({"-set"});
      if (!(sets || command.accept({"-unset"})) ||
          !command.accept({"keep", "keep_hierarchy", "src"}))
        command.refuse_next();
      command.take_rest();
    } else if (const auto pass = kRewritingPasses.find(name); pass != kRewritingPasses.end()) {
      for (const std::string& word : command.take_rest()) {
        if (word.starts_with('-') && !pass->second.contains(word))
          command.refuse(quote(word) + " is not supported");
      }
    } else if (kReports.contains(name)) {
      command.take_rest();
    } else {
      return false;
    }
    return true;
  }

  void set_top(const std::string& name, const Command& command) {
    // The parameters that read_slang set were those of its own top.
    if (!top().empty() && !script_.options.parameters.empty())
      must_be_top_.emplace_back(top(), command.line());
    script_.options.top = without_escape(name);
  }

  void set_parameter(const std::string& setting) {
    const std::string prefix = setting.substr(0, setting.find('=')) + '=';
    std::erase_if(script_.options.parameters,
                  [&](const std::string& other) { return other.starts_with(prefix); });
    script_.options.parameters.push_back(setting);
  }

  void take_parameter(Command& command) {
    const std::string name = without_escape(command.take());
    if (!is_plain_name(name)) command.refuse(quote(name) + " is not the name of a parameter");
    set_parameter(name + '=' + command.take());
  }

  void follow_hierarchy(Command& command) {
    const bool is_prep = command.name() == "prep";
    std::string named_top;
    bool sets_parameters = false;
    while (!command.done()) {
      if (command.accept({"-top"})) {
        set_top(named_top = command.take(), command);
      } else if (is_prep && command.accept({"-flatten"})) {
        is_flattened_ = true;
      } else if (!is_prep && command.accept({"-chparam"})) {
        take_parameter(command);
        sets_parameters = true;
      } else if (!is_prep && command.accept({"-libdir"})) {
        script_.options.library_directories.push_back(folder_.locate(command.take()));
      } else if (!(is_prep ? command.accept({"-auto-top", "-nordff", "-rdff", "-nomem", "-memx",
                                             "-ifx", "-nokeepdc"})
                           : command.accept({"-auto-top", "-check", "-simcheck", "-smtcheck",
                                             "-purge_lib", "-nokeep_prints"}))) {
        command.refuse_next();
      }
    }
    if (sets_parameters && named_top.empty()) command.refuse("-chparam needs -top");
    is_elaborated_ = true;
  }

  void follow_import(Command& command) {
    while (command.at_option()) {
      if (command.accept({"-chparam"})) {
        take_parameter(command);
      } else if (command.accept({"-flatten"})) {
        is_flattened_ = true;
      } else if (!command.accept({"-all", "-extnets", "-v", "-vv", "-n", "-fullinit"}) &&
                 (task_.mode == TaskMode::cover || !command.accept({"-autocover"}))) {
        command.refuse_next();
      }
    }
    if (!command.done()) set_top(command.take(), command);
    is_elaborated_ = true;
  }

  void follow_chparam(Command& command) {
    const std::vector<std::string> before = script_.options.parameters;
    while (command.accept({"-set"})) take_parameter(command);
    if (command.at_option()) command.refuse_next();
    if (command.done()) command.refuse("name the module, which must be the top one");
    const std::string module = without_escape(command.take());
    if (!module.ends_with(".v") && !module.ends_with(".sv")) {
      must_be_top_.emplace_back(module, command.line());
      return;
    }
    script_.options.parameters = before;
    script_.warnings.push_back(
        fmt::format("{}: {} is a file and no module, so this sets nothing, as in Yosys",
                    command.line().place(), module));
  }

  /// Splits "module/object", and drops the mark of the object's kind. Yosys's operators on
  /// selections are not supported.
  static std::pair<std::string, std::string> selection(Command& command, std::string_view mark) {
    const std::string& word = command.take();
    const std::size_t slash = word.find('/');
    std::string module = word.substr(0, slash);
    std::string object = slash == std::string::npos ? "" : word.substr(slash + 1);
    if (module.starts_with(mark)) object = std::exchange(module, "*");
    if (object.starts_with(mark)) object.erase(0, mark.size());
    if ((module + object).find_first_of("%@:$=") != std::string::npos || word.starts_with('-')) {
      command.refuse(quote(word) + " is not supported");
    }
    return {without_escape(module), without_escape(object)};
  }

  void follow_cutpoint(Command& command) {
    // The outputs of black boxes are free anyway.
    if (command.name() == "cutpoint" && command.accept({"-blackbox"})) return;
    while (command.accept({"-undef", "-noscopeinfo"})) continue;
    do {
      const auto [module, wire] = selection(command, "w:");
      if (wire.empty() && !is_flattened_) {
        script_.options.black_boxes.push_back(module);
        continue;
      }
      if (wire.empty() || command.name() == "blackbox")
        command.refuse("only whole modules are supported, before flatten");
      if (module != "*" || !is_flattened_) must_be_top_.emplace_back(module, command.line());
      script_.options.cuts.push_back(wire);
    } while (!command.done());
  }

  void follow_chformal(Command& command) {
    if (!is_elaborated_) command.refuse("it has no effect before prep or hierarchy; move it");
    FormalEdit edit{.is_flattened = is_flattened_, .line = command.line()};
    std::optional<Action> action;
    while (command.at_option()) {
      if (take_statement(command, edit)) continue;
      if (action) command.refuse("give one action at a time");
      if (command.accept({"-lower"})) return;
      action = take_action(command, edit);
    }
    if (!action) command.refuse("it names no action");
    edit.action = *action;
    if (edit.action == Action::assert_to_assume || edit.action == Action::assume_to_assert) {
      const Statement from =
          edit.action == Action::assert_to_assume ? Statement::assertion : Statement::assumption;
      if (!edit.concerns(from)) command.refuse("the action does not fit the type of statement");
      edit.statements = {from};
    }
    while (!command.done()) take_pattern(command, edit);
    if (edit.action == Action::early && script_.options.stepping == Stepping::moments) {
      script_.warnings.push_back(
          command.line().place() +
          ": in spite of -early, clocked checks act only at the edges of their clocks");
    }
    script_.edits.push_back(std::move(edit));
    has_edited_ = true;
  }

  static bool take_statement(Command& command, FormalEdit& edit) {
    constexpr std::pair<std::string_view, Statement> kStatements[] = {
        {"-assert", Statement::assertion},
        {"-assume", Statement::assumption},
        {"-cover", Statement::cover},
        {"-live", Statement::live},
        {"-fair", Statement::fair}};
    for (const auto& [option, statement] : kStatements) {
      if (!command.accept({option})) continue;
      edit.statements.insert(statement);
      return true;
    }
    return false;
  }

  static Action take_action(Command& command, FormalEdit& edit) {
    if (command.accept({"-remove"})) return Action::remove;
    if (command.accept({"-early"})) return Action::early;
    if (command.accept({"-assert2assume"})) return Action::assert_to_assume;
    if (command.accept({"-assume2assert"})) return Action::assume_to_assert;
    if (!command.accept({"-skip"})) command.refuse_next();
    const std::string& steps = command.take();
    const auto [end, error] =
        std::from_chars(steps.data(), steps.data() + steps.size(), edit.skipped_steps);
    if (error != std::errc() || end != steps.data() + steps.size() || edit.skipped_steps < 0) {
      command.refuse(quote(steps) + " is not a number of steps");
    }
    return Action::skip;
  }

  void take_pattern(Command& command, FormalEdit& edit) {
    if (edit.action != Action::early &&
        (edit.concerns(Statement::assumption) || edit.concerns(Statement::fair))) {
      command.refuse("only assertions and covers can be selected; add -assert or -cover");
    }
    const auto [module, label] = selection(command, "c:");
    if (module != "*") must_be_top_.emplace_back(module, command.line());
    edit.patterns.push_back({label.empty() ? "*" : label, module == "*"});
  }

  const Task& task_;
  const WorkFolder& folder_;
  Effort& effort_;
  const LoadOptions& users_;
  Script script_;
  ScriptSources sources_;
  /// Modules that commands have named, before the top one was known for sure.
  std::vector<std::pair<std::string, Line>> must_be_top_;
  bool is_elaborated_ = false;
  bool is_flattened_ = false;
  bool has_edited_ = false;
};

}  // namespace

Script follow_script(const Task& task, const WorkFolder& folder, const LoadOptions& options,
                     Effort& effort) {
  return Interpreter(task, folder, options, effort).run();
}

}  // namespace kavy::sby
