#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "formats/input.hpp"
#include "formats/sby/line.hpp"

namespace kavy::sby {

/// A project as one task sees it: after `pycode` has run and the tags have chosen their lines.
struct TaskLines {
  /// Without [tasks], unless no task was named.
  std::vector<Line> lines;
  std::vector<std::string> tasks;
  /// Those with the tag "default".
  std::vector<std::string> default_tasks;
};

/// `task` may be empty. Throws InputError, also if there is no such task.
TaskLines select_lines(const Input& project, const std::string& task,
                       std::optional<std::size_t> memory_megabytes, Effort& effort);

}  // namespace kavy::sby
