#include "formats/sby/task_lines.hpp"

#include <fmt/format.h>
#include <regex.h>

#include <algorithm>
#include <set>
#include <utility>

#include "formats/sby/pycode.hpp"
#include "kavy/error.hpp"

namespace kavy::sby {
namespace {

bool is_pattern(const std::string& word) {
  return word.find_first_of("(?*.[]|)") != std::string::npos;
}

/// Patterns are Python's. These spellings are all that a name needs and POSIX lacks.
std::string in_posix_syntax(std::string pattern) {
  for (const auto& [python, posix] : {std::pair("\\d", "[0-9]"), std::pair("(?:", "(")}) {
    for (std::size_t at = 0; (at = pattern.find(python)) != std::string::npos;) {
      pattern.replace(at, std::string_view(python).size(), posix);
    }
  }
  return "^(" + pattern + ")$";
}

bool matches(const std::string& word, const std::string& name, const Line& line) {
  if (!is_pattern(word)) return word == name;
  regex_t pattern;
  if (regcomp(&pattern, in_posix_syntax(word).c_str(), REG_EXTENDED | REG_NOSUB) != 0) {
    line.refuse("the pattern " + quote(word) + " is malformed or not supported");
  }
  const bool found = regexec(&pattern, name.c_str(), 0, nullptr, 0) == 0;
  regfree(&pattern);
  return found;
}

bool is_mark(const Line& line, std::string_view mark) {
  return line.text.starts_with(mark) && trimmed(line.text) == mark;
}

/// As they come with text that is pasted from a web page.
std::string without_no_break_spaces(std::string text) {
  for (std::size_t at = 0; (at = text.find("\xC2\xA0", at)) != std::string::npos;)
    text.replace(at, 2, " ");
  return text;
}

void add_once(std::vector<std::string>& names, const std::string& name) {
  if (std::ranges::count(names, name) == 0) names.push_back(name);
}

class Selector {
 public:
  Selector(const std::string& task, std::optional<std::size_t> memory_megabytes, Effort& effort)
      : task_(task), memory_megabytes_(memory_megabytes), effort_(effort) {}

  TaskLines run(const Input& project) {
    for (Line& line : lines_of(without_no_break_spaces(project.text), project.name))
      take(std::move(line), 0);
    if (pycode_) pycode_->start.refuse("this pycode block has no --pycode-end--");
    if (!task_.empty() && !has_found_task_) {
      throw InputError(fmt::format(
          "{}: no task is named {}; it has {}", project.name, quote(task_),
          result_.tasks.empty() ? "none" : fmt::format("{}", fmt::join(result_.tasks, ", "))));
    }
    return std::move(result_);
  }

 private:
  enum class Block : std::uint8_t { none, taken, skipped };

  void take(Line line, int nesting) {
    effort_.spend(100);
    if (pycode_ && is_mark(line, "--pycode-end--")) return run_pycode(nesting);
    if (pycode_) {
      pycode_->code += line.text + '\n';
    } else if (is_mark(line, "--pycode-begin--")) {
      pycode_ = {std::move(line), {}};
    } else if (block_ != Block::none && trimmed(line.text) == "--") {
      block_ = Block::none;
    } else if (in_tasks_ && !line.text.starts_with('[')) {
      declare_tasks(line);
      if (task_.empty()) result_.lines.push_back(std::move(line));
    } else {
      const bool holds = strip_condition(line);
      in_tasks_ = holds && is_mark(line, "[tasks]");
      if (holds && (!in_tasks_ || task_.empty())) result_.lines.push_back(std::move(line));
    }
  }

  void run_pycode(int nesting) {
    constexpr int kDeepestNesting = 20;
    const Pycode block = *std::exchange(pycode_, std::nullopt);
    if (nesting == kDeepestNesting) block.start.refuse("pycode writes pycode without end");
    for (Line& line : block.run(task_, active_tags_, memory_megabytes_, effort_)) {
      take(std::move(line), nesting + 1);
    }
  }

  /// Removes a leading "tag:" or "~tag:", and tells whether the line holds for the task.
  bool strip_condition(Line& line) {
    const std::size_t colon = line.text.find(':');
    const std::size_t start = line.text.starts_with('~') ? 1 : 0;
    if (colon == std::string::npos || tags_.empty()) return block_ != Block::skipped;
    const std::string tag = line.text.substr(start, colon - start);
    if (!tags_.contains(tag)) {
      const std::string_view first = first_word(line.text);
      if (first.ends_with(':') && line.text.starts_with(first)) {
        line.refuse(quote(first) + " names no task or tag of [tasks]");
      }
      return block_ != Block::skipped;
    }
    const bool holds = active_tags_.contains(tag) == (start == 0);
    line.text.erase(0, line.text.find_first_not_of(" \t", colon + 1));
    if (line.text.empty()) block_ = holds ? Block::taken : Block::skipped;
    return holds && !line.text.empty() && block_ != Block::skipped;
  }

  /// "task tag..." or "task... : tag...".
  void declare_tasks(const Line& line) {
    if (line.text.starts_with('#')) return;
    if (std::ranges::count(line.text, ':') > 1)
      line.refuse("a line of [tasks] has at most one colon");
    const std::size_t colon = line.text.find(':');
    std::vector<std::string> names = words_of(line.text.substr(0, colon));
    std::vector<std::string> tags;
    if (colon != std::string::npos) {
      tags = words_of(line.text.substr(colon + 1));
    } else if (!names.empty()) {
      tags.assign(names.begin() + 1, names.end());
      names.resize(1);
    }
    const bool by_default = std::erase(tags, "default") > 0;
    for (const std::string& tag : tags) {
      if (!is_pattern(tag)) tags_.insert(tag);
    }
    for (const std::string& name : names) {
      if (!is_pattern(name)) {
        add_once(result_.tasks, name);
        if (by_default) add_once(result_.default_tasks, name);
        tags_.insert(name);
      }
      if (!task_.empty() && matches(name, task_, line)) activate(name, tags, line);
    }
  }

  void activate(const std::string& name, const std::vector<std::string>& tags, const Line& line) {
    has_found_task_ = true;
    active_tags_.insert(name);
    for (const std::string& word : tags) {
      for (const std::string& tag : tags_) {
        if (matches(word, tag, line)) active_tags_.insert(tag);
      }
    }
  }

  const std::string& task_;
  std::optional<std::size_t> memory_megabytes_;
  Effort& effort_;
  TaskLines result_;
  /// A task's name is a tag too.
  std::set<std::string> tags_;
  std::set<std::string> active_tags_;
  std::optional<Pycode> pycode_;
  Block block_ = Block::none;
  bool in_tasks_ = false;
  bool has_found_task_ = false;
};

}  // namespace

TaskLines select_lines(const Input& project, const std::string& task,
                       std::optional<std::size_t> memory_megabytes, Effort& effort) {
  if (project.text.find('\0') != std::string::npos) {
    throw InputError(project.name + ":1: not a SymbiYosys project: it holds a zero byte");
  }
  return Selector(task, memory_megabytes, effort).run(project);
}

}  // namespace kavy::sby
