#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/report.hpp"
#include "kavy/sby.hpp"

namespace kavy::cli {

/// How one task of a SymbiYosys project ended.
struct TaskReport {
  std::string name;
  /// Missing if the task's own lines could not be read.
  std::optional<TaskMode> mode = {};
  std::vector<TaskStatus> expected = {TaskStatus::pass};
  TaskStatus status = TaskStatus::unknown;
  bool as_expected = false;
  /// For a bounded task: the first and last step that it looks at.
  int first_step = 0;
  std::optional<int> last_step = {};
  /// The cause, for the status `error`.
  std::string error = {};
  Report report = {};
};

/// A pass that shows no more than the absence of failures in some steps.
bool is_bounded_pass(const TaskReport& task);
/// Such as "PASS (bounded: no failure in steps 0 to 19)".
std::string describe(const TaskReport& task);
int exit_status(const TaskReport& task);
int exit_status(const std::vector<TaskReport>& tasks);

/// The report of `kavy check`, with the properties of all tasks and a list of the tasks.
std::string to_json(const std::string& project, const std::vector<TaskReport>& tasks,
                    double seconds);
std::string to_junit(const std::string& project, const std::vector<TaskReport>& tasks);

}  // namespace kavy::cli
