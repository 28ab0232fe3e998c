#include "formats/sby/task.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>
#include <map>
#include <set>

#include "formats/input.hpp"
#include "kavy/error.hpp"

namespace kavy::sby {
namespace {

namespace fs = std::filesystem;

/// They steer SymbiYosys's solvers and the look of its traces, and never its verdict.
const std::set<std::string> kIdleOptions = {
    "aigfolds", "aigsmt",     "aigsyms", "aigvmap", "append",  "append_assume", "cycle_width",
    "fst",      "make_model", "tbtop",   "vcd",     "vcd_sim", "wait",          "witrename"};

/// Only their defaults are supported.
const std::map<std::string, std::string> kFixedOptions = {
    {"assume_early", "on"}, {"cover_assert", "off"}, {"skip_prep", "off"}};

std::string_view without_comment(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '#' && (i == 0 || text[i - 1] == ' ' || text[i - 1] == '\t')) {
      return trimmed(text.substr(0, i));
    }
  }
  return trimmed(text);
}

int whole_number(const std::string& text, int least, const Line& line) {
  constexpr int kMost = 1'000'000'000;
  int value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < least || value > kMost) {
    line.refuse(fmt::format("{} is not a whole number from {} to {}", quote(text), least, kMost));
  }
  return value;
}

template <typename Enum>
Enum named(std::string_view word, Enum last, const Line& line) {
  std::string known;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    if (to_string(static_cast<Enum>(i)) == word) return static_cast<Enum>(i);
    known.append(i == 0 ? "" : ", ").append(to_string(static_cast<Enum>(i)));
  }
  line.refuse(fmt::format("{} is not one of {}", quote(word), known));
}

std::vector<TaskStatus> statuses(std::string list, const Line& line) {
  for (char& c : list)
    c = c == ',' ? ' ' : static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  std::vector<TaskStatus> all;
  for (const std::string& word : words_of(list)) {
    // No task of ours is cancelled by another.
    if (word != "cancelled") all.push_back(named(word, TaskStatus::error, line));
  }
  return all;
}

/// Files are put in a folder of ours, and must stay inside.
std::string checked_name(const std::string& name, const Line& line) {
  const fs::path path = name;
  if (path.is_absolute() || std::find(path.begin(), path.end(), "..") != path.end()) {
    line.refuse(quote(name) + " must be a relative path without \"..\"");
  }
  return path.lexically_normal();
}

class TaskParser {
 public:
  explicit TaskParser(Task& task) : task_(task) {}

  void take(const Line& line) {
    const bool is_verbatim = section_ == "script" || section_ == "file";
    const std::string_view text = is_verbatim ? trimmed(line.text) : without_comment(line.text);
    if (text.starts_with('[') && text.ends_with(']')) {
      open_section(words_of(text.substr(1, text.size() - 2)), line);
    } else if (section_ == "script") {
      task_.script.push_back(line);
    } else if (section_ == "file") {
      task_.inline_files.back().lines.push_back(line);
    } else if (text.empty()) {
      return;
    } else if (section_ == "options") {
      const std::string name(first_word(text));
      options_[name] = {std::string(trimmed(text.substr(name.size()))), line};
    } else if (section_ == "files") {
      add_file(words_of(text), line);
    } else if (section_.empty()) {
      line.refuse(quote(text) + " stands before the first section, such as [options]");
    }
  }

  /// Of an option that is given twice, only the last value need make sense.
  void finish() {
    if (!options_.contains("mode")) {
      throw InputError(task_.project + ": [options] needs a mode: prove, bmc, cover or live");
    }
    for (const auto& [name, option] : options_) set_option(name, option.value, option.line);
    if (task_.is_bounded() && task_.skip >= task_.depth) {
      options_.at("skip").line.refuse("skip leaves no step below the depth to check");
    }
  }

 private:
  struct Option {
    std::string value;
    Line line;
  };

  void open_section(const std::vector<std::string>& header, const Line& line) {
    static const std::set<std::string> kSections = {"options", "engines",  "script",     "files",
                                                    "file",    "autotune", "cancelledby"};
    section_ = header.empty() ? "" : header[0];
    if (section_ == "tasks" && task_.name.empty()) return;
    if (!kSections.contains(section_))
      line.refuse("there is no section " + quote(trimmed(line.text)));
    if (section_ == "file") {
      if (header.size() != 2) line.refuse("[file] takes one name");
      const std::string name = checked_name(header[1], line);
      if (std::ranges::count(task_.inline_files, name, &InlineFile::name) > 0) {
        line.refuse("there is a [file " + name + "] already");
      }
      task_.inline_files.push_back({name, {}});
    } else if (header.size() > 1 && section_ != "engines") {
      line.refuse("[" + section_ + "] takes no argument");
    }
  }

  void add_file(const std::vector<std::string>& words, const Line& line) {
    if (words.size() > 2) line.refuse("a line of [files] is a path, or a new name and a path");
    std::string name = words[0];
    if (words.size() == 1) {
      while (name.size() > 1 && name.ends_with('/')) name.pop_back();
      name = fs::path(name).filename();
    }
    task_.copied_files.push_back({checked_name(name, line), words.back(), line});
  }

  void set_option(const std::string& name, const std::string& value, const Line& line) {
    if (value.empty()) line.refuse("the option " + quote(name) + " needs a value");
    if (name == "mode") {
      task_.mode = named(value, TaskMode::prep, line);
    } else if (name == "depth") {
      task_.depth = whole_number(value, 1, line);
    } else if (name == "skip") {
      task_.skip = whole_number(value, 0, line);
    } else if (name == "timeout") {
      task_.timeout_seconds = whole_number(value, 0, line);
    } else if (name == "expect") {
      task_.expected = statuses(value, line);
    } else if (name == "multiclock") {
      if (value != "on" && value != "off")
        line.refuse("multiclock is on or off, not " + quote(value));
      task_.multiclock = value == "on";
    } else if (const auto fixed = kFixedOptions.find(name); fixed != kFixedOptions.end()) {
      if (value != fixed->second)
        line.refuse(fmt::format("only '{} {}' is supported", name, fixed->second));
    } else if (!kIdleOptions.contains(name)) {
      line.refuse("the option " + quote(name) + " is not supported");
    }
  }

  Task& task_;
  std::string section_;
  std::map<std::string, Option> options_;
};

}  // namespace

Task parse_task(const std::string& project, const std::string& name,
                const std::vector<Line>& lines) {
  Task task;
  task.project = project;
  task.name = name;
  TaskParser parser(task);
  for (const Line& line : lines) parser.take(line);
  parser.finish();
  return task;
}

}  // namespace kavy::sby
