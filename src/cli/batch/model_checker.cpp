#include "cli/batch/model_checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <exception>
#include <filesystem>
#include <mutex>
#include <thread>

#include "cli/batch/html_report.hpp"
#include "cli/batch/jobs.hpp"
#include "cli/command.hpp"
#include "support/child_process.hpp"

namespace kavy::cli {
namespace {

namespace fs = std::filesystem;

/// Leaves room for the WritingLimit.
constexpr double kSecondsPastTimeout = 30;

ModelStatus status_of(int exit_status) {
  switch (exit_status) {
    case kExitSuccess:
      return ModelStatus::passed;
    case kExitFailed:
      return ModelStatus::failed;
    case kExitUndecided:
      return ModelStatus::undecided;
    default:
      return ModelStatus::error;
  }
}

ModelResult result_of(const std::string& model, ChildProcess::Result child) {
  ModelResult result{model, status_of(child.exit_status)};
  result.seconds = child.seconds;
  if (result.status != ModelStatus::error && read_check_report(child.output, result)) {
    result.cut_short = result.message == "interrupted";
    return result;
  }
  result.status = ModelStatus::error;
  constexpr std::string_view kOwnPrefix = "kavy: error: ";
  if (child.error_output.starts_with(kOwnPrefix)) child.error_output.erase(0, kOwnPrefix.size());
  result.message =
      child.timed_out ? "killed, since it did not stop at its timeout" : child.failure();
  result.cut_short = !child.timed_out && (child.signal == SIGKILL || child.signal == SIGTERM ||
                                          child.signal == SIGINT || child.signal == SIGHUP);
  return result;
}

std::vector<std::string> evidence_files(const ResultStore& store, const std::string& model) {
  const fs::path folder = ResultStore::evidence_folder(model);
  std::vector<std::string> files;
  std::error_code no_folder;
  for (const auto& entry : fs::directory_iterator(store.folder() / folder, no_folder)) {
    const fs::path name = entry.path().filename();
    if (name != "results.json") files.push_back((folder / name).string());
  }
  std::ranges::sort(files);
  return files;
}

}  // namespace

std::optional<double> CheckSettings::deadline_seconds() const {
  if (!options.timeout_seconds) return std::nullopt;
  return *options.timeout_seconds + kSecondsPastTimeout;
}

std::string ModelChecker::fingerprint_of(const std::string& model) const {
  Options limits = settings_.options;
  limits.cancel = &stop_;
  return fingerprint(Job(model), settings_.arguments, settings_.load, limits);
}

std::optional<ModelResult> ModelChecker::reusable(const std::string& model) const {
  auto result = store_ != nullptr ? store_->load(model) : std::nullopt;
  if (!result || result->fingerprint.empty() || result->fingerprint != fingerprint_of(model)) {
    return std::nullopt;
  }
  for (const std::string& file : result->evidence) {
    // A power cut can leave a file empty.
    std::error_code missing;
    if (fs::is_empty(store_->folder() / file, missing) || missing) return std::nullopt;
  }
  result->reused = true;
  return result;
}

ModelResult ModelChecker::run_check(const std::string& model) const {
  // This path stays good even if the program is replaced meanwhile.
  std::vector<std::string> command = {"/proc/self/exe", "check", "-q", "--json=-"};
  command.insert(command.end(), settings_.arguments.begin(), settings_.arguments.end());
  if (settings_.options.threads == 0) {
    command.push_back(fmt::format("--threads={}", settings_.default_threads));
  }
  if (store_ != nullptr) {
    const fs::path folder = store_->folder() / ResultStore::evidence_folder(model);
    command.push_back("--out=" + folder.string());
    command.push_back("--html=" + (folder / kModelPage).string());
  }
  const Job job(model);
  if (!job.task.empty()) command.push_back("--task=" + job.task);
  command.push_back(job.file.starts_with('-') ? "./" + job.file : job.file);
  ChildProcess process;
  process.arguments = std::move(command);
  process.keeps_output = true;
  process.timeout_seconds = settings_.deadline_seconds();
  process.stop = &stop_;
  ChildProcess::Result child = process.run();
  if (child.signal != 0 && stop_) {
    return {.model = model, .message = "interrupted", .cut_short = true};
  }
  return result_of(model, std::move(child));
}

ModelResult ModelChecker::check(const std::string& model) const {
  if (store_ == nullptr) return run_check(model);
  store_->erase(model);
  const std::string before = fingerprint_of(model);
  ModelResult result = run_check(model);
  result.evidence = evidence_files(*store_, model);
  // An error may be the machine's: a full disk, or a missing Yosys.
  if (result.status != ModelStatus::error && !result.cut_short && before == fingerprint_of(model)) {
    result.fingerprint = before;
  }
  store_->save(result);
  return result;
}

void ModelChecker::check_all(const std::vector<std::string>& models, unsigned jobs,
                             const ResultSink& sink) const {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&] {
    try {
      for (std::size_t i = next++; i < models.size() && !stop_; i = next++) {
        ModelResult result = check(models[i]);
        const std::lock_guard lock(mutex);
        sink(std::move(result));
      }
    } catch (...) {
      next = models.size();
      const std::lock_guard lock(mutex);
      failure = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> workers;
    while (workers.size() < std::min<std::size_t>(jobs, models.size())) workers.emplace_back(work);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace kavy::cli
