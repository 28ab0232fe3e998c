#include "kavy/sby.hpp"

#include <algorithm>

#include "api/model_data.hpp"
#include "formats/sby/task_design.hpp"
#include "formats/sby/task_lines.hpp"
#include "kavy/error.hpp"

namespace kavy {

struct SbyTask::Data {
  sby::Task task;
};

struct SbyProject::Data {
  Input file;

  sby::TaskLines lines_for(const std::string& task, const Options& limits) const {
    sby::TaskLines lines;
    run_within_limits(limits, [&](Effort& effort) {
      lines = sby::select_lines(file, task, limits.memory_megabytes, effort);
    });
    return lines;
  }
};

std::string_view to_string(TaskMode mode) {
  constexpr std::string_view kNames[] = {"prove", "bmc", "cover", "live", "prep"};
  return kNames[static_cast<std::size_t>(mode)];
}

std::string_view to_string(TaskStatus status) {
  constexpr std::string_view kNames[] = {"pass", "fail", "unknown", "timeout", "error"};
  return kNames[static_cast<std::size_t>(status)];
}

SbyTask::SbyTask(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

const std::string& SbyTask::name() const { return data_->task.name; }
TaskMode SbyTask::mode() const { return data_->task.mode; }
const std::vector<TaskStatus>& SbyTask::expected() const { return data_->task.expected; }
std::optional<double> SbyTask::timeout_seconds() const { return data_->task.timeout_seconds; }

Model SbyTask::load(const LoadOptions& options, const Options& limits) const {
  LoadedDesign loaded;
  run_within_limits(limits, [&](Effort& effort) {
    loaded = sby::load_task(data_->task, options, limits.memory_megabytes, effort);
  });
  return make_model(data_->task.project, std::move(loaded));
}

SourceFiles SbyTask::source_files(const Options& limits) const {
  SourceFiles files;
  run_within_limits(limits,
                    [&](Effort& effort) { files = sby::source_files(data_->task, effort); });
  return files;
}

Options SbyTask::options_for(const Model& model, Options options) const {
  const sby::Task& task = data_->task;
  if (task.timeout_seconds) {
    options.timeout_seconds =
        std::min(*task.timeout_seconds, options.timeout_seconds.value_or(*task.timeout_seconds));
  }
  if (!task.is_bounded()) return options;
  const sby::Window window = sby::window_of(task, *model.data().loaded.design);
  options.max_depth = std::max(options.max_depth.value_or(window.last), window.first);
  options.skipped_steps = window.first;
  return options;
}

std::vector<Result> SbyTask::check(const Model& model, const Options& options,
                                   const Callbacks& callbacks) const {
  if (model.properties().empty()) return {};
  return kavy::check(model, options_for(model, options), callbacks);
}

TaskStatus SbyTask::status(const Model& model, std::span<const Result> results) const {
  const sby::Task& task = data_->task;
  const int last_step = sby::window_of(task, *model.data().loaded.design).last;
  TaskStatus status = TaskStatus::pass;
  for (const Result& result : results) {
    if (result.verdict == Verdict::unsafe || result.verdict == Verdict::unreachable)
      return TaskStatus::fail;
    if (result.verdict != Verdict::unknown) continue;
    if (task.is_bounded() && result.reason == "max-depth" && result.depth >= last_step) {
      if (task.mode == TaskMode::cover) return TaskStatus::fail;
    } else if (status != TaskStatus::timeout) {
      status = result.reason == "timeout" ? TaskStatus::timeout : TaskStatus::unknown;
    }
  }
  return status;
}

SbyProject::SbyProject(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

SbyProject SbyProject::load(const std::string& file, const Options& limits) {
  const auto data = std::make_shared<Data>();
  run_within_limits(limits, [&](Effort& effort) { data->file = read_input(file, effort); });
  return SbyProject(data);
}

SbyProject::Tasks SbyProject::tasks(const Options& limits) const {
  const sby::TaskLines lines = data_->lines_for("", limits);
  if (lines.tasks.empty()) return {{}, {""}};
  return {lines.tasks, lines.default_tasks.empty() ? lines.tasks : lines.default_tasks};
}

std::vector<std::string> SbyProject::configuration(const std::string& task,
                                                   const Options& limits) const {
  std::vector<std::string> lines;
  for (const sby::Line& line : data_->lines_for(task, limits).lines) lines.push_back(line.text);
  return lines;
}

SbyTask SbyProject::task(const std::string& name, const Options& limits) const {
  const sby::TaskLines lines = data_->lines_for(name, limits);
  if (name.empty() && !lines.tasks.empty()) {
    throw InputError(data_->file.name + ": choose one of its tasks, such as " +
                     lines.tasks.front());
  }
  return SbyTask(std::make_shared<const SbyTask::Data>(
      SbyTask::Data{sby::parse_task(data_->file.name, name, lines.lines)}));
}

}  // namespace kavy
