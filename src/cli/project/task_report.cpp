#include "cli/project/task_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "cli/command.hpp"
#include "cli/junit.hpp"

namespace kavy::cli {
namespace {

std::string in_capitals(TaskStatus status) {
  std::string word(to_string(status));
  for (char& c : word) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return word;
}

template <typename Test>
std::size_t count(const TaskReport& task, Test test) {
  return static_cast<std::size_t>(
      std::ranges::count_if(task.report.entries, test, &Report::Entry::result));
}

bool is_open(const Result& result) { return result.verdict == Verdict::unknown; }

std::string why_it_passes(const TaskReport& task) {
  const std::size_t total = task.report.entries.size();
  if (total == 0) return "nothing to check";
  if (!is_bounded_pass(task))
    return fmt::format("{} {}", total, task.mode == TaskMode::cover ? "covered" : "proved");
  const auto is_unchecked = [](const Result& result) {
    return is_open(result) && !result.depth_checked;
  };
  return fmt::format("bounded, no proof: no failure in steps {} to {}{}", task.first_step,
                     *task.last_step,
                     count(task, is_unchecked) > 0 ? "; not confirmed by the checker" : "");
}

std::string why_it_fails(const TaskReport& task) {
  if (task.mode != TaskMode::cover)
    return first_trace(task.report)->property.name + " is " + describe(*first_trace(task.report));
  const auto is_missed = [](const Result& result) { return result.verdict != Verdict::covered; };
  return fmt::format("{} of {} not covered by step {}", count(task, is_missed),
                     task.report.entries.size(), *task.last_step);
}

std::string why_it_is_open(const TaskReport& task) {
  for (const Report::Entry& entry : task.report.entries) {
    if (!is_open(entry.result)) continue;
    return fmt::format("{} of {} undecided: {}", count(task, is_open), task.report.entries.size(),
                       entry.result.reason);
  }
  return task.report.reason + " while reading";
}

}  // namespace

bool is_bounded_pass(const TaskReport& task) {
  return task.status == TaskStatus::pass && task.mode == TaskMode::bmc &&
         (count(task, is_open) > 0 || task.first_step > 0);
}

std::string describe(const TaskReport& task) {
  std::string text = in_capitals(task.status);
  if (task.status == TaskStatus::pass) {
    text += " (" + why_it_passes(task) + ")";
  } else if (task.status != TaskStatus::error) {
    text +=
        " (" + (task.status == TaskStatus::fail ? why_it_fails(task) : why_it_is_open(task)) + ")";
  }
  if (task.as_expected)
    return task.status == TaskStatus::pass ? text : text + ", which the task accepts";
  if (task.expected == std::vector{TaskStatus::pass} || exit_status(task) != kExitFailed)
    return text;
  std::vector<std::string> words;
  for (const TaskStatus status : task.expected) words.push_back(in_capitals(status));
  return fmt::format("{}, but the task expects {}", text, fmt::join(words, " or "));
}

int exit_status(const TaskReport& task) {
  if (task.as_expected) return kExitSuccess;
  if (task.status == TaskStatus::error) return kExitError;
  return task.status == TaskStatus::pass || task.status == TaskStatus::fail ? kExitFailed
                                                                            : kExitUndecided;
}

int exit_status(const std::vector<TaskReport>& tasks) {
  for (const int status : {kExitError, kExitFailed, kExitUndecided}) {
    if (std::ranges::any_of(tasks,
                            [&](const TaskReport& task) { return exit_status(task) == status; }))
      return status;
  }
  return kExitSuccess;
}

std::string to_junit(const std::string& project, const std::vector<TaskReport>& tasks) {
  using Status = JunitCase::Status;
  std::vector<JunitSuite> suites;
  for (const TaskReport& task : tasks) {
    JunitSuite& suite = suites.emplace_back(
        JunitSuite{task.name.empty() ? project : project + ":" + task.name, task.report.seconds});
    for (const Report::Entry& entry : task.report.entries)
      suite.cases.push_back(junit_case(entry.result, entry.seconds));
    const int ending = exit_status(task);
    add_ending(suite,
               ending == kExitSuccess     ? Status::passed
               : ending == kExitFailed    ? Status::failed
               : ending == kExitUndecided ? Status::skipped
                                          : Status::error,
               task.error.empty() ? describe(task) : task.error);
  }
  return junit_xml(suites);
}

}  // namespace kavy::cli
