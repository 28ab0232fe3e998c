#pragma once

#include <string>
#include <vector>

#include "kavy/options.hpp"

namespace kavy::cli {

/// One check of a batch. Its name is the model's path, or "PROJECT.sby:TASK".
struct Job {
  explicit Job(const std::string& name);

  bool is_task() const { return file.ends_with(".sby"); }

  std::string file;
  std::string task;
};

/// The names of the jobs for the models and projects in `paths`: see find_models(). A project has
/// one for each of its default tasks, or for each of `tasks` that it knows. Sources that are merely
/// found in a folder are left out if a project reads them. Throws InputError.
std::vector<std::string> find_jobs(const std::vector<std::string>& paths,
                                   const std::vector<std::string>& tasks, const Options& limits);

/// See fingerprint(). For a task it covers the lines that hold for it, and the files they name.
std::string fingerprint(const Job& job, const std::vector<std::string>& arguments,
                        const LoadOptions& load, const Options& limits);

}  // namespace kavy::cli
