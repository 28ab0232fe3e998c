#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kavy::cli {

/// The flags that the user passes on to sbatch.
class SbatchFlags {
 public:
  /// Throws UsageError for a flag with which no job would run.
  explicit SbatchFlags(std::vector<std::string> words);

  const std::vector<std::string>& words() const { return words_; }
  bool has_one_starting_with(std::string_view prefix) const;
  /// Where sbatch will send the job, by these flags or the environment; empty for this cluster.
  std::string clusters() const;

 private:
  std::vector<std::string> words_;
};

/// Slurm's commands, for the jobs of one name. Jobs are found by name, since a kill could come
/// between sbatch and the storing of an id. A failed command throws std::runtime_error.
class SlurmClient {
 public:
  SlurmClient(std::string job_name, std::string clusters)
      : job_name_(std::move(job_name)), clusters_(std::move(clusters)) {}

  const std::string& clusters() const { return clusters_; }
  /// The most tasks that a job array may have on each of the clusters, up to `wanted`.
  std::size_t largest_array(std::size_t wanted) const;
  void submit(const std::vector<std::string>& flags, const std::vector<std::string>& script) const;
  bool has_jobs() const;
  void cancel() const;

 private:
  std::vector<std::string> about_our_jobs(const char* program) const;

  std::string job_name_;
  std::string clusters_;
};

}  // namespace kavy::cli
