#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kavy/check.hpp"
#include "kavy/sources.hpp"

// SymbiYosys projects. A task is run as
//
//   const Model model = task.load();
//   const TaskStatus status = task.status(model, task.check(model));
//
// Calls that take `limits` heed its timeout, memory and `cancel`, and throw InputError or Stopped.

namespace kavy {

enum class TaskMode : std::uint8_t { prove, bmc, cover, live, prep };

/// SymbiYosys's words for how a task ends. In `bmc` mode a pass is no proof.
enum class TaskStatus : std::uint8_t { pass, fail, unknown, timeout, error };

std::string_view to_string(TaskMode mode);
std::string_view to_string(TaskStatus status);

/// One task of a project. It never changes, and is cheap to copy.
class SbyTask {
 public:
  /// Empty if the project has no tasks.
  const std::string& name() const;
  TaskMode mode() const;
  /// The endings that its author accepts.
  const std::vector<TaskStatus>& expected() const;
  std::optional<double> timeout_seconds() const;

  /// The design as the script leaves it, with the properties of this mode alone; it may have none.
  /// `options` add to what the script says.
  Model load(const LoadOptions& options = {}, const Options& limits = {}) const;
  SourceFiles source_files(const Options& limits = {}) const;

  /// `options` with the task's `depth` and `skip`, and with its `timeout` if that is shorter.
  Options options_for(const Model& model, Options options = {}) const;
  /// kavy::check() with those options. Gives no results for a model without properties.
  std::vector<Result> check(const Model& model, const Options& options = {},
                            const Callbacks& callbacks = {}) const;
  TaskStatus status(const Model& model, std::span<const Result> results) const;

  /// For the library's own use.
  struct Data;
  explicit SbyTask(std::shared_ptr<const Data> data);

 private:
  std::shared_ptr<const Data> data_;
};

/// A .sby file. Its `pycode` blocks are programs, which the calls below run with python3.
class SbyProject {
 public:
  static SbyProject load(const std::string& file, const Options& limits = {});

  struct Tasks {
    std::vector<std::string> all;
    /// Those that SymbiYosys would run: one empty name if there are no tasks.
    std::vector<std::string> by_default;
  };
  Tasks tasks(const Options& limits = {}) const;

  /// The lines that hold for this task, as `sby --dumpcfg` prints them.
  std::vector<std::string> configuration(const std::string& task, const Options& limits = {}) const;
  SbyTask task(const std::string& name, const Options& limits = {}) const;

  /// For the library's own use.
  struct Data;
  explicit SbyProject(std::shared_ptr<const Data> data);

 private:
  std::shared_ptr<const Data> data_;
};

}  // namespace kavy
