#include "cli/batch/slurm.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <stdexcept>
#include <thread>

#include "cli/batch/model_files.hpp"
#include "cli/batch/slurm_client.hpp"
#include "cli/output_file.hpp"
#include "cli/shared_flags.hpp"
#include "cli/terminal.hpp"

namespace kavy::cli {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Above this, tasks take several models each: a task costs the scheduler far more than a model.
constexpr std::size_t kMostTasks = 1000;
constexpr std::size_t kTaskOverheadMegabytes = 256;
constexpr auto kLongestSilence = 10min;

/// The same for every batch. All that differs reaches it as arguments, which no shell expands.
constexpr const char* kTaskScript = "#!/bin/sh\ncd \"$1\" && shift && exec \"$@\"\n";

/// Slurm expands "%" in the name of a log, unless there is a backslash in it.
std::string log_pattern(const std::string& folder) {
  const char special = folder.find('\\') == std::string::npos ? '%' : '\\';
  std::string pattern;
  for (char c : folder) pattern.append(c == special ? 2 : 1, c);
  return pattern + (special == '%' ? "/%A_%a.log" : "/tasks.log");
}

/// Whether the model needs no further attempt.
bool is_settled(const std::optional<ModelResult>& result) { return result && !result->cut_short; }

class SlurmBatch {
 public:
  SlurmBatch(std::vector<std::string> pending, const ModelChecker& checker,
             const ResultStore& store, const SlurmSettings& settings, const ResultSink& sink)
      : pending_(std::move(pending)),
        checker_(checker),
        store_(store),
        settings_(settings),
        sink_(sink),
        folder_(store.folder() / "slurm"),
        job_name_("kavy-" + digest(fs::canonical(store.folder()).string()).substr(0, 12)),
        flags_(settings.sbatch_options),
        slurm_(job_name_, flags_.clusters()) {}

  void run(const std::string& signature) {
    const std::size_t most_tasks = slurm_.largest_array(kMostTasks);
    prepare_directory(folder_.string());
    leave_other_clusters();
    const std::string signature_file = (folder_ / "signature").string();
    if (!signature.empty() && file_content(signature_file) == signature && is_queued()) {
      await_job(true);
    } else {
      slurm_.cancel();
      await_job(false);
    }
    for (unsigned attempt = 0; attempt <= settings_.retries; ++attempt) {
      if (pending_.empty() || checker_.stopped()) return;
      for (const std::string& model : pending_) store_.erase(model);
      write_file(signature_file, signature);
      submit(std::min(most_tasks, pending_.size()));
      await_job(true);
    }
    if (!checker_.stopped()) give_up();
  }

 private:
  /// An earlier run may have left its job elsewhere, where it would go on writing results.
  void leave_other_clusters() {
    const std::string file = (folder_ / "clusters").string();
    const std::string earlier = file_content(file).value_or("");
    if (earlier == slurm_.clusters()) return;
    try {
      if (fs::exists(folder_ / "signature")) SlurmClient(job_name_, earlier).cancel();
    } catch (const std::runtime_error& error) {
      print_warning(fmt::format("an earlier job may still be running: {}", error.what()));
    }
    write_file(file, slurm_.clusters());
  }

  bool is_queued() const {
    // A busy or restarting controller does not mean that the job is gone.
    const auto patience = std::chrono::steady_clock::now() + kLongestSilence;
    while (std::chrono::steady_clock::now() < patience && !checker_.stopped()) {
      try {
        return slurm_.has_jobs();
      } catch (const std::runtime_error&) {
        pause(5s);
      }
    }
    return slurm_.has_jobs();
  }

  void pause(std::chrono::milliseconds time) const {
    for (; time > 0ms && !checker_.stopped(); time -= 50ms) std::this_thread::sleep_for(50ms);
  }

  void await_job(bool take_results) {
    // Prompt for a short batch, and easy on the controller for a long one.
    for (auto wait = 200ms;; wait = std::min<std::chrono::milliseconds>(wait * 11 / 10, 15s)) {
      if (checker_.stopped()) slurm_.cancel();
      const bool over = checker_.stopped() || !is_queued();
      if (take_results) std::erase_if(pending_, [&](const auto& model) { return collect(model); });
      if (over) return;
      pause(wait);
    }
  }

  bool collect(const std::string& model) const {
    auto result = store_.load(model);
    if (!is_settled(result)) return false;
    sink_(std::move(*result));
    return true;
  }

  std::vector<std::string> requests(std::size_t tasks) const {
    const CheckSettings& check = checker_.settings();
    std::vector<std::string> flags = {
        fmt::format("--array=0-{}", tasks - 1) +
        (settings_.jobs > 0 ? fmt::format("%{}", settings_.jobs) : "")};
    // sbatch lets a later flag override the same one, but refuses two ways to ask for one thing.
    if (!flags_.has_one_starting_with("--cpus-per-g"))
      flags.push_back(fmt::format("--cpus-per-task={}", std::max(check.options.threads, 1U)));
    if (const auto deadline = check.deadline_seconds()) {
      const std::size_t models_per_task = (pending_.size() + tasks - 1) / tasks;
      const double minutes = std::ceil(static_cast<double>(models_per_task) * *deadline / 60);
      flags.push_back(fmt::format("--time={:.0f}", minutes));
    }
    const auto memory = check.options.memory_megabytes;
    if (memory && !flags_.has_one_starting_with("--mem-per-")) {
      flags.push_back(fmt::format("--mem={}M", *memory + kTaskOverheadMegabytes));
    }
    return flags;
  }

  void submit(std::size_t tasks) const {
    std::string list = std::to_string(tasks) + '\0';
    for (const std::string& model : pending_) list += model + '\0';
    write_file((folder_ / "models").string(), list);
    write_file((folder_ / "task.sh").string(), kTaskScript);

    std::vector<std::string> flags = requests(tasks);
    flags.insert(flags.end(), {"--open-mode=append", "--output=" + log_pattern(folder_.string())});
    flags.insert(flags.end(), flags_.words().begin(), flags_.words().end());
    std::vector<std::string> script = checker_.settings().arguments;
    script.insert(script.begin(), {(folder_ / "task.sh").string(), fs::current_path().string(),
                                   fs::read_symlink("/proc/self/exe").string(), "batch",
                                   "--out=" + store_.folder().string(),
                                   "--slurm-task=" + (folder_ / "models").string()});
    slurm_.submit(flags, script);
  }

  void give_up() const {
    for (const std::string& model : pending_) {
      sink_({model, ModelStatus::error,
             fmt::format("its Slurm task was lost in each of {} attempts; the logs are in {}",
                         settings_.retries + 1, folder_.string())});
    }
  }

  std::vector<std::string> pending_;
  const ModelChecker& checker_;
  const ResultStore& store_;
  const SlurmSettings& settings_;
  const ResultSink& sink_;
  fs::path folder_;
  std::string job_name_;
  SbatchFlags flags_;
  SlurmClient slurm_;
};

/// Equal for two runs only if they would check the same things. Empty if that cannot be known.
std::string signature_of(const std::vector<std::string>& models, const ModelChecker& checker,
                         const SlurmSettings& settings) {
  std::string parts;
  for (const std::string& option : settings.sbatch_options) parts += digest(option);
  for (const std::string& model : models) {
    const std::string content = checker.fingerprint_of(model);
    if (content.empty()) return "";
    parts += digest(model) + content;
  }
  return digest(parts);
}

}  // namespace

void check_on_slurm(const std::vector<std::string>& all, std::vector<std::string> pending,
                    const ModelChecker& checker, const ResultStore& store,
                    const SlurmSettings& settings, const ResultSink& sink) {
  SlurmBatch(std::move(pending), checker, store, settings, sink)
      .run(signature_of(all, checker, settings));
}

void run_slurm_task(const std::string& list_file, const ModelChecker& checker,
                    const ResultStore& store) {
  const char* task_id = std::getenv("SLURM_ARRAY_TASK_ID");
  if (task_id == nullptr) throw UsageError("--slurm-task is for the tasks that --slurm submits");
  const auto content = file_content(list_file);
  if (!content) throw std::runtime_error(list_file + ": cannot be read from this node");
  std::istringstream list(*content);
  std::string field;
  std::getline(list, field, '\0');
  const auto tasks = parse_integer(field, 1, kMostTasks);
  const auto task = parse_integer(task_id, 0, tasks - 1);
  for (std::size_t i = 0; std::getline(list, field, '\0') && !checker.stopped(); ++i) {
    // Slurm starts a task again after it was preempted.
    if (i % tasks == task && !is_settled(store.load(field))) checker.check(field);
  }
}

}  // namespace kavy::cli
