#include "formats/verilog/yosys/elaborate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>
#include <sstream>
#include <stdexcept>

#include "formats/verilog/arguments.hpp"
#include "formats/verilog/tokens.hpp"
#include "formats/verilog/yosys/constant_drivers.hpp"
#include "formats/verilog/yosys/libraries.hpp"
#include "formats/verilog/yosys/outline.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

constexpr std::string_view kRead = "read_verilog -formal -defer -noblackbox";
/// The top module and its parameters come from the one instance in the module "kavy.top".
constexpr std::string_view kFlatten =
    "hierarchy -check -top kavy.top; delete kavy.top; hierarchy -auto-top; proc -norom; "
    "setattr -unset keep_hierarchy; setattr -mod -unset keep_hierarchy; flatten -wb";
constexpr std::string_view kWriteConnections = "delete */c:*; select A:top; write_rtlil -selected";
constexpr std::string_view kWrapperName = "--param";
constexpr std::string_view kHierarchyAdvice =
    "this Yosys cannot look inside another module. Bring the signal out through a port, or move "
    "the assertion into that module";
constexpr const char* kHarmlessWarnings[] = {"Replacing memory", "hot comments", "tri-state logic",
                                             "outside initial block",
                                             "Could not find interface instance"};

/// A line of Yosys's: "place: ERROR: text" or "place: Warning: text". It may lack the place.
struct Message {
  std::string place;
  std::string text;

  bool mentions(std::string_view words) const { return text.find(words) != std::string::npos; }
};

std::vector<Message> messages_of(const std::string& output, std::string_view mark) {
  std::vector<Message> messages;
  std::istringstream lines(output);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t start = line.find(mark);
    if (start == std::string::npos) continue;
    Message message{line.substr(0, start < 2 ? 0 : start - 2), line.substr(start + mark.size())};
    for (std::size_t at = 0; (at = message.text.find("`\\", at)) != std::string::npos;) {
      message.text.replace(at, 2, "'");
    }
    messages.push_back(std::move(message));
  }
  return messages;
}

std::string first_quoted_name(const std::string& text) {
  const std::size_t start = text.find('\'') + 1;
  return text.substr(start, text.find('\'', start) - start);
}

/// The "b" of a message that "a.b" is not declared; empty for any other message.
std::string dotted_member(const Message& message) {
  const std::string name = first_quoted_name(message.text);
  const std::size_t dot = name.rfind('.');
  return message.mentions("is implicitly declared") && dot != std::string::npos
             ? name.substr(dot + 1)
             : "";
}

/// The log has each source as the parser sees it, with macros expanded and headers included.
std::string preprocessed_text(std::string_view log) {
  constexpr std::string_view kStart = "\n-- Verilog code after preprocessor --\n";
  constexpr std::string_view kEnd = "`file_pop\n-- END OF DUMP --\n";
  std::string text;
  for (std::size_t start = log.find(kStart); start != std::string_view::npos;
       start = log.find(kStart)) {
    log.remove_prefix(start + kStart.size());
    const std::string_view dump = log.substr(0, log.find(kEnd));
    text.append(dump).append("`file_pop\n");
    log.remove_prefix(dump.size());
  }
  return text;
}

std::string wrapper_for(const std::string& top, const std::vector<std::string>& parameters) {
  std::string list;
  for (const auto& [name, value] : parameter_values(parameters)) {
    list += fmt::format("{}.{}({})", list.empty() ? "#(" : ", ", name, value);
  }
  return fmt::format("module \\kavy.top ; \\{} {}{} top(); endmodule\n", top, list,
                     list.empty() ? "" : ")");
}

class Elaborator {
 public:
  Elaborator(const std::vector<Input>& inputs, const LoadOptions& options,
             std::optional<std::size_t> memory_megabytes, Effort& effort)
      : file_(inputs.front().name),
        options_(options),
        memory_megabytes_(memory_megabytes),
        effort_(effort),
        sources_(inputs, options, effort),
        libraries_(options, effort) {}

  Elaboration run() {
    if (!options_.cuts.empty() || !options_.black_boxes.empty()) {
      throw InputError(file_ + ": cutting signals and making black boxes takes the slang reader");
    }
    std::optional<Outline> parsed(parse());
    const std::vector<std::string> roots = parsed->roots();
    while (add_from_libraries(*parsed)) parsed.emplace(parse());
    const Outline& outline = *parsed;
    choose_top(outline, roots);

    sources_.append(std::string(kWrapperName), wrapper_for(result_.top, options_.parameters));
    const SharedFile json = SharedFile::in_memory();
    const SharedFile connections = SharedFile::in_memory();
    const std::string script =
        fmt::format("{}; {}; {}write_json {}; {} {}", read_command(), kFlatten,
                    options_.check_tristate_conflicts ? "tribuf -formal; " : "", json.path(),
                    kWriteConnections, connections.path());
    const auto flattened = yosys({"-p", script}, {json.descriptor(), connections.descriptor()});
    if (!flattened.succeeded) fail(flattened, outline);
    for (const Message& warning : messages_of(flattened.error_output, "Warning: "))
      weigh(warning, outline);
    result_.netlist = read_netlist(json.content(), outline, effort_);
    check_constant_drivers(result_.netlist, connections.content(), effort_);
    check_black_boxes(outline);
    check_interfaces();
    for (const std::string& path : sources_.header_paths()) result_.included_files.push_back(path);
    return std::move(result_);
  }

 private:
  std::string read_command(std::string_view flags = {}) {
    return fmt::format("{} {} {} {}", kRead, is_system_verilog_ ? "-sv" : "", flags,
                       sources_.arguments());
  }

  Outline parse() {
    const SharedFile log = SharedFile::in_memory();
    const auto parsed =
        yosys({"-l", log.path(), "-p", read_command("-ppdump")}, {log.descriptor()});
    Outline outline(preprocessed_text(log.content()), sources_, effort_);
    if (parsed.succeeded) return outline;
    // Older Verilog may use "logic" or "bit" as a name.
    is_system_verilog_ = false;
    if (!yosys({"-l", log.path(), "-p", read_command("-ppdump")}, {log.descriptor()}).succeeded)
      fail(parsed, outline);
    return {preprocessed_text(log.content()), sources_, effort_};
  }

  /// Adds the library files that may hold a missing module. False if there are no more.
  bool add_from_libraries(const Outline& outline) {
    std::vector<std::string> missing = outline.missing_modules();
    if (!options_.top.empty() && !outline.modules().contains(options_.top))
      missing.push_back(options_.top);
    const std::vector<Input> found = libraries_.take(missing);
    for (const Input& input : found) sources_.append(input.name, input.text);
    for (const Input& input : found) result_.included_files.push_back(input.name);
    return !found.empty();
  }

  ChildProcess::Result yosys(const std::vector<std::string>& arguments,
                             const std::vector<int>& outputs) {
    const std::optional<std::string> program = find_program("yosys");
    if (!program) {
      throw InputError(file_ +
                       ": reading Verilog takes Yosys, which is not on PATH. Install it with "
                       "\"sudo apt-get install yosys\"");
    }
    ChildProcess child{{*program, "-q"}, sources_.descriptors(), memory_megabytes_};
    child.arguments.insert(child.arguments.end(), arguments.begin(), arguments.end());
    child.shared_descriptors.insert(child.shared_descriptors.end(), outputs.begin(), outputs.end());
    return child.run(effort_);
  }

  std::string describe(const Message& message) const {
    const std::string place = sources_.restore_names(message.place);
    const std::string text = sources_.restore_names(message.text);
    if (place.starts_with(kWrapperName))
      return fmt::format("{}: in --param: {}", result_.place, text);
    return fmt::format("{}: {}", place.empty() ? file_ : place, text);
  }

  [[noreturn]] void fail(const ChildProcess::Result& run, const Outline& outline) const {
    if (run.error_output.find("std::bad_alloc") != std::string::npos) throw std::bad_alloc();
    const std::vector<Message> errors = messages_of(run.error_output, "ERROR: ");
    if (errors.empty()) {
      throw InputError(
          fmt::format("{}: Yosys ended with {}: {}", file_, run.ending, quote(run.error_output)));
    }
    Message error = errors.front();
    std::string advice = outline.advice(error.place);
    if (error.mentions("a cell with the same name")) {
      advice = "this Yosys cannot repeat a label in a loop. Leave the label out";
    } else if (error.mentions("only allowed in clocked blocks")) {
      advice = "move the assertion into \"always @(posedge clk)\"";
    } else if (const std::string member = dotted_member(error); !member.empty()) {
      advice = outline.is_interface_member(member)
                   ? "this Yosys reads interfaces only without `default_nettype none"
                   : kHierarchyAdvice;
    } else if (error.mentions("is not part of the design")) {
      advice = "name the file of that module too";
      error.place = outline.first_instance(first_quoted_name(error.text));
    }
    throw InputError(describe(error) + (advice.empty() ? "" : "\nhint: " + advice));
  }

  void weigh(const Message& warning, const Outline& outline) {
    if (const std::string member = dotted_member(warning); !member.empty()) {
      // Yosys says so of an interface's signals too, before it connects them.
      if (outline.is_interface_member(member)) return;
      throw InputError(fmt::format("{}\nhint: {}", describe(warning), kHierarchyAdvice));
    }
    const auto is_mentioned = [&](const char* words) { return warning.mentions(words); };
    if (std::ranges::none_of(kHarmlessWarnings, is_mentioned)) warn(describe(warning));
  }

  void warn(const std::string& warning) {
    if (std::ranges::count(result_.warnings, warning) == 0) result_.warnings.push_back(warning);
  }

  void choose_top(const Outline& outline, const std::vector<std::string>& roots) {
    const std::string candidates = fmt::format("{}", fmt::join(roots, ", "));
    if (outline.modules().empty()) throw InputError(file_ + ": the sources define no module");
    if (options_.top.empty() && roots.size() != 1) {
      throw InputError(fmt::format("{}: choose the top module with --top{}{}", file_,
                                   roots.empty() ? "" : ": ", candidates));
    }
    result_.top = options_.top.empty() ? roots.front() : options_.top;
    if (!outline.modules().contains(result_.top)) {
      throw InputError(fmt::format("{}: no module is named {}; the top could be {}", file_,
                                   quote(result_.top), candidates));
    }
    result_.place = outline.modules().at(result_.top).place;
    for (const std::string& root : roots) {
      const Outline::Module& module = outline.modules().at(root);
      if (root == result_.top || !module.has_assertions) continue;
      warn(fmt::format("{}: the assertions of {} are not checked: it is not part of {}",
                       module.place, root, result_.top));
    }
  }

  /// Yosys leaves an interface that is passed by position on a stand-in wire.
  void check_interfaces() const {
    for (const Wire& wire : result_.netlist.wires) {
      if (wire.name.find("$dummywireforinterface") == std::string::npos) continue;
      const std::string name = result_.netlist.name_of(wire.bus.at(0));
      if (name.empty()) continue;
      throw InputError(
          fmt::format("{}: Yosys leaves {} unconnected\nhint: connect interfaces by name, as in "
                      "\".port(instance)\"",
                      result_.place, name));
    }
  }

  void check_black_boxes(const Outline& outline) {
    for (const Cell& cell : result_.netlist.cells) {
      const auto module = outline.modules().find(cell.type);
      if (module == outline.modules().end()) continue;
      if (module->second.has_assertions) {
        throw InputError(
            fmt::format("{}: Yosys drops the assertions of the black box {}. Remove its attribute",
                        module->second.place, cell.type));
      }
      warn(fmt::format("{}: {} is a black box, so its outputs can be anything", cell.place,
                       cell.name));
    }
  }

  const std::string& file_;
  const LoadOptions& options_;
  std::optional<std::size_t> memory_megabytes_;
  Effort& effort_;
  Sources sources_;
  Libraries libraries_;
  bool is_system_verilog_ = true;
  Elaboration result_;
};

}  // namespace

Elaboration elaborate(const std::vector<Input>& inputs, const LoadOptions& options,
                      std::optional<std::size_t> memory_megabytes, Effort& effort) {
  return Elaborator(inputs, options, memory_megabytes, effort).run();
}

}  // namespace kavy
