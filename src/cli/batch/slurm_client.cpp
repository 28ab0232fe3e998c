#include "cli/batch/slurm_client.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <system_error>

#include "cli/command.hpp"
#include "support/child_process.hpp"

namespace kavy::cli {
namespace {

constexpr double kSlurmCommandSeconds = 300;

std::string ask_slurm(std::vector<std::string> command) try {
  ChildProcess child;
  child.arguments = std::move(command);
  child.keeps_output = true;
  child.timeout_seconds = kSlurmCommandSeconds;
  // A user's standing filters would hide our jobs, and SBATCH_WAIT would block.
  child.hidden_variables = {"SQUEUE_", "SCANCEL_", "SBATCH_WAIT="};
  const ChildProcess::Result result = child.run();
  if (result.succeeded) return result.output;
  throw std::runtime_error(fmt::format("{} failed: {}", child.arguments[0], result.failure()));
} catch (const std::system_error& error) {
  throw std::runtime_error(
      fmt::format("{}; --slurm needs Slurm's commands (Debian: slurm-client)", error.what()));
}

std::size_t array_limit(const std::string& config, std::size_t limit) {
  for (const char* key : {"MaxArraySize", "max_array_tasks"}) {
    const auto at = config.find(key);
    if (at == std::string::npos) continue;
    limit = std::min<std::size_t>(limit, std::stoul(config.substr(config.find('=', at) + 1)));
  }
  if (limit == 0) throw std::runtime_error("this cluster allows no job arrays (MaxArraySize=0)");
  return limit;
}

}  // namespace

SbatchFlags::SbatchFlags(std::vector<std::string> words) : words_(std::move(words)) {
  if (has_one_starting_with("--test"))
    throw UsageError("--sbatch=--test-only submits no job, so nothing would be checked");
  // kavy waits anyway, and has to collect results meanwhile.
  std::erase_if(words_, [](const std::string& word) { return word == "--wait" || word == "-W"; });
}

bool SbatchFlags::has_one_starting_with(std::string_view prefix) const {
  return std::ranges::any_of(words_, [&](const auto& word) { return word.starts_with(prefix); });
}

std::string SbatchFlags::clusters() const {
  std::string clusters;
  for (const char* name : {"SBATCH_CLUSTERS", "SLURM_CLUSTERS"}) {
    if (const char* value = std::getenv(name)) clusters = value;
  }
  for (std::size_t i = 0; i < words_.size(); ++i) {
    const std::string& word = words_[i];
    const std::string name = word.substr(0, word.starts_with("--") ? word.find('=') : 2);
    if (name != "--clusters" && name != "--cluster" && name != "-M") continue;
    if (word != name) {
      clusters = word.substr(name == "-M" ? name.size() : name.size() + 1);
    } else if (i + 1 < words_.size()) {
      clusters = words_[++i];
    }
  }
  return clusters;
}

std::size_t SlurmClient::largest_array(std::size_t wanted) const {
  if (clusters_.empty() || clusters_ == "all")
    return array_limit(ask_slurm({"scontrol", "show", "config"}), wanted);
  // scontrol takes one cluster at a time.
  std::istringstream names(clusters_);
  for (std::string name; std::getline(names, name, ',');)
    wanted = array_limit(ask_slurm({"scontrol", "--clusters=" + name, "show", "config"}), wanted);
  return wanted;
}

void SlurmClient::submit(const std::vector<std::string>& flags,
                         const std::vector<std::string>& script) const {
  std::vector<std::string> command = {"sbatch"};
  command.insert(command.end(), flags.begin(), flags.end());
  command.push_back("--job-name=" + job_name_);
  command.insert(command.end(), script.begin(), script.end());
  ask_slurm(std::move(command));
}

std::vector<std::string> SlurmClient::about_our_jobs(const char* program) const {
  std::vector<std::string> command = {program, "--name=" + job_name_,
                                      fmt::format("--user={}", getuid())};
  if (!clusters_.empty()) command.push_back("--clusters=" + clusters_);
  return command;
}

bool SlurmClient::has_jobs() const {
  std::vector<std::string> command = about_our_jobs("squeue");
  command.insert(command.end(), {"--all", "--noheader", "--format=%i"});
  // A federation may run the job on any of its clusters.
  if (clusters_.empty()) command.emplace_back("--federation");
  // With --clusters, a line "CLUSTER: name" may come even without a header or a job.
  std::istringstream lines(ask_slurm(std::move(command)));
  for (std::string line; std::getline(lines >> std::ws, line);) {
    if (!line.starts_with("CLUSTER:")) return true;
  }
  return false;
}

void SlurmClient::cancel() const { ask_slurm(about_our_jobs("scancel")); }

}  // namespace kavy::cli
