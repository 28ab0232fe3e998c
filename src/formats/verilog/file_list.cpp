#include "formats/verilog/file_list.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/verilog/tokens.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

namespace fs = std::filesystem;
using Name = std::string_view;

/// Each spelling of an option that takes a value, with the one that we go by. The empty one marks
/// options that choose a language version, a time unit or a library's name, and so change nothing.
constexpr std::pair<Name, Name> kValuedOptions[] = {{"-f", "-f"},
                                                    {"-file", "-f"},
                                                    {"-F", "-F"},
                                                    {"-y", "-y"},
                                                    {"--libdir", "-y"},
                                                    {"-v", "-v"},
                                                    {"--libfile", "-v"},
                                                    {"-Y", "-Y"},
                                                    {"--libext", "-Y"},
                                                    {"-D", "-D"},
                                                    {"-define", "-D"},
                                                    {"--define-macro", "-D"},
                                                    {"-U", "-U"},
                                                    {"--undefine-macro", "-U"},
                                                    {"-I", "-I"},
                                                    {"-incdir", "-I"},
                                                    {"--include-directory", "-I"},
                                                    {"-G", "-G"},
                                                    {"-top", "--top"},
                                                    {"--top", "--top"},
                                                    {"--top-module", "--top"},
                                                    {"--std", ""},
                                                    {"-timescale", ""},
                                                    {"--timescale", ""},
                                                    {"-work", ""},
                                                    {"--compat", ""}};

constexpr std::pair<Name, Name> kPlusOptions[] = {
    {"define", "-D"}, {"undefine", "-U"}, {"incdir", "-I"}, {"libext", "-Y"}};

/// These too ask for what is done anyway, or concern only a simulator's own messages.
constexpr Name kIdleSwitches[] = {
    "-sv",     "--sv",           "-sverilog",  "+v2k",
    "-full64", "-64bit",         "-mfcu",      "--single-unit",
    "-quiet",  "+librescan",     "--assert",   "--allow-use-before-declare",
    "-g2012",  "+notimingcheck", "+nospecify", "+notimingchecks"};
constexpr Name kIdlePrefixes[] = {"-W", "+lint", "+warn", "+systemverilogext+", "+timescale+"};

bool is_idle(Name word) {
  return std::ranges::count(kIdleSwitches, word) > 0 ||
         std::ranges::any_of(kIdlePrefixes, [&](Name prefix) { return word.starts_with(prefix); });
}

[[noreturn]] void refuse(const Argument& argument, const std::string& cause) {
  throw InputError(argument.place.empty() ? cause : argument.place + ": " + cause);
}

/// A list from Windows has backslashes.
std::string existing(const Argument& argument, const SimulatorOptions::Locator& locate,
                     bool is_folder) {
  std::string forwards = argument.text;
  std::ranges::replace(forwards, '\\', '/');
  for (const std::string& written : {argument.text, forwards}) {
    std::error_code missing;
    const fs::path path = locate(written);
    if (fs::exists(path, missing) && fs::is_directory(path, missing) == is_folder) return path;
  }
  refuse(argument, fmt::format("{}: no such {}", locate(argument.text).string(),
                               is_folder ? "folder" : "file"));
}

/// Puts it before the last `given` ones, since of two settings the later counts.
void add_setting(std::vector<std::string>& settings, std::size_t given, const Argument& setting) {
  const std::string name = setting.text.substr(0, setting.text.find('='));
  if (!is_plain_name(name)) refuse(setting, quote(name) + " is not a name");
  const auto is_overridden = [&](const std::string& other) {
    return other.substr(0, other.find('=')) == name;
  };
  const auto end = settings.end() - static_cast<std::ptrdiff_t>(given);
  if (std::none_of(end, settings.end(), is_overridden)) settings.insert(end, setting.text);
}

}  // namespace

SimulatorOptions::SimulatorOptions(LoadOptions& options, Locator from_current_folder,
                                   Effort& effort)
    : options_(options),
      from_current_folder_(std::move(from_current_folder)),
      effort_(effort),
      given_defines_(options.defines.size()),
      given_parameters_(options.parameters.size()) {}

void SimulatorOptions::take(const FileList& list) {
  take_list(list.path, list.relative_to_list, "");
}

void SimulatorOptions::leave_out(const std::string& source) {
  std::error_code no_file;
  known_sources_.insert(fs::canonical(source, no_file));
}

void SimulatorOptions::take(std::span<const Argument> arguments, const Locator& locate) {
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Argument& argument = arguments[i];
    const Name word = argument.text;
    effort_.spend(1000);
    if (!word.starts_with('-') && !word.starts_with('+')) {
      if (!word.empty()) take_source(argument, locate);
      continue;
    }
    if (is_idle(word) || take_plus_option(argument, locate)) continue;
    const bool is_joined =
        word.size() > 2 && word[0] == '-' && Name("DUIG").find(word[1]) != Name::npos;
    const Name name = word.substr(0, is_joined ? 2 : word.find('='));
    const auto* option = std::ranges::find(kValuedOptions, name, &std::pair<Name, Name>::first);
    if (option == std::end(kValuedOptions)) {
      refuse(argument, fmt::format("the option {} is not supported; remove it", quote(word)));
    }
    if (name != word) {
      const std::string value(word.substr(is_joined ? 2 : name.size() + 1));
      take_valued_option(option->second, {value, argument.place}, locate);
    } else if (++i < arguments.size()) {
      take_valued_option(option->second, arguments[i], locate);
    } else {
      refuse(argument, argument.text + " needs a value");
    }
  }
}

bool SimulatorOptions::take_plus_option(const Argument& argument, const Locator& locate) {
  const std::vector<std::string> parts = argument.parts();
  if (!argument.text.starts_with('+') || parts.empty()) return false;
  const auto* option = std::ranges::find(kPlusOptions, parts[0], &std::pair<Name, Name>::first);
  if (option == std::end(kPlusOptions)) return false;
  for (std::size_t i = 1; i < parts.size(); ++i) {
    take_valued_option(option->second, {parts[i], argument.place}, locate);
  }
  return true;
}

void SimulatorOptions::take_valued_option(Name name, const Argument& value, const Locator& locate) {
  if (name == "-f" || name == "-F") {
    take_list(existing(value, locate, false), name == "-F", value.place);
  } else if (name == "-v") {
    options_.library_files.push_back(existing(value, locate, false));
  } else if (name == "-y" || name == "-I") {
    // Lists often name folders that only some checkouts have. What is missed there is an error.
    std::string path = value.text;
    std::error_code missing;
    if (!fs::is_directory(locate(path), missing)) std::ranges::replace(path, '\\', '/');
    if (!fs::is_directory(locate(path), missing)) return;
    (name == "-y" ? options_.library_directories : options_.include_directories)
        .push_back(locate(path));
  } else if (name == "-Y") {
    options_.library_extensions.push_back(value.text.starts_with('.') ? value.text
                                                                      : "." + value.text);
  } else if (name == "-D") {
    add_setting(options_.defines, given_defines_, value);
  } else if (name == "-G") {
    add_setting(options_.parameters, given_parameters_, value);
  } else if (name == "-U") {
    add_setting(options_.undefines, 0, value);
  } else if (name == "--top" && options_.top.empty()) {
    options_.top = value.text;
  }
}

void SimulatorOptions::take_list(const std::string& path, bool relative_to_list,
                                 const std::string& place) {
  const Input list = read_input(path, effort_);
  std::error_code no_file;
  const fs::path identity = fs::canonical(path, no_file);
  if (std::ranges::count(open_lists_, identity) > 0) {
    throw InputError(fmt::format("{}: {} includes itself", place, path));
  }
  lists.push_back(path);
  open_lists_.push_back(identity);
  const Locator beside_list = [&](const std::string& written) {
    return fs::path(path).parent_path() / written;
  };
  take(split_arguments(list, effort_), relative_to_list ? beside_list : from_current_folder_);
  open_lists_.pop_back();
}

void SimulatorOptions::take_source(const Argument& argument, const Locator& locate) {
  const std::string path = existing(argument, locate, false);
  const fs::path extension = fs::path(path).extension();
  if (extension == ".vhd" || extension == ".vhdl")
    refuse(argument, path + ": VHDL is not supported");
  // Lists of several blocks tend to share their packages. A header may be meant to be read twice.
  std::error_code no_file;
  const bool is_new = known_sources_.insert(fs::canonical(path, no_file)).second;
  if (is_new || extension == ".vh" || extension == ".svh") sources.push_back(path);
}

std::vector<std::string> library_candidates(const LoadOptions& options) {
  std::vector<std::string> files = options.library_files;
  std::vector<std::string> extensions = options.library_extensions;
  if (extensions.empty()) extensions = {".v", ".sv"};
  for (const std::string& folder : options.library_directories) {
    for (const std::string& extension : extensions) {
      std::set<std::string> found;
      std::error_code unreadable;
      for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
        if (entry.path().string().ends_with(extension)) found.insert(entry.path());
      }
      files.insert(files.end(), found.begin(), found.end());
    }
  }
  return files;
}

}  // namespace kavy
