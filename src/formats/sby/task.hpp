#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/sby/line.hpp"
#include "kavy/sby.hpp"

namespace kavy::sby {

/// A line of [files].
struct CopiedFile {
  /// As the script knows it.
  std::string name;
  /// As written, variables included.
  std::string source;
  Line line;
};

/// A [file NAME] section.
struct InlineFile {
  std::string name;
  std::vector<Line> lines;
};

/// What the sections of a project say about one task.
struct Task {
  std::string project;
  std::string name;
  TaskMode mode = TaskMode::prove;
  /// In steps as SymbiYosys counts them.
  int depth = 20;
  int skip = 0;
  bool multiclock = false;
  std::optional<double> timeout_seconds;
  std::vector<TaskStatus> expected = {TaskStatus::pass};
  std::vector<CopiedFile> copied_files;
  std::vector<InlineFile> inline_files;
  std::vector<Line> script;

  bool is_bounded() const { return mode == TaskMode::bmc || mode == TaskMode::cover; }
};

/// Throws InputError.
Task parse_task(const std::string& project, const std::string& name,
                const std::vector<Line>& lines);

}  // namespace kavy::sby
