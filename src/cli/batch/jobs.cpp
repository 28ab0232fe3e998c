#include "cli/batch/jobs.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "cli/batch/model_files.hpp"
#include "kavy/error.hpp"
#include "kavy/sby.hpp"

namespace kavy::cli {
namespace {

namespace fs = std::filesystem;

fs::path identity_of(const std::string& path) {
  std::error_code missing;
  return fs::canonical(path, missing);
}

/// False if the project is at fault or a limit is reached. The check itself will say which.
template <typename Work>
bool succeeds(Work work) {
  try {
    work();
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const Stopped&) {
    return false;
  }
}

std::vector<std::string> jobs_of(const std::string& project, const std::vector<std::string>& wanted,
                                 const Options& limits) {
  SbyProject::Tasks tasks;
  if (!succeeds([&] { tasks = SbyProject::load(project, limits).tasks(limits); })) return {project};
  std::vector<std::string> jobs;
  for (const std::string& task : wanted.empty() ? tasks.by_default : tasks.all) {
    if (!wanted.empty() && std::ranges::count(wanted, task) == 0) continue;
    jobs.push_back(task.empty() ? project : project + ':' + task);
  }
  return jobs;
}

std::set<fs::path> files_of_projects(const std::vector<std::string>& models,
                                     const Options& limits) {
  std::set<fs::path> files;
  for (const std::string& model : models) {
    if (!Job(model).is_task()) continue;
    succeeds([&] {
      const SbyProject project = SbyProject::load(model, limits);
      const SbyProject::Tasks tasks = project.tasks(limits);
      for (const std::string& task : tasks.all.empty() ? tasks.by_default : tasks.all) {
        succeeds([&] {
          for (const std::string& file : project.task(task, limits).source_files(limits).files)
            files.insert(identity_of(file));
        });
      }
    });
  }
  return files;
}

}  // namespace

Job::Job(const std::string& name) : file(name) {
  constexpr std::string_view kMark = ".sby:";
  const std::size_t mark = name.rfind(kMark);
  std::error_code missing;
  if (mark == std::string::npos || fs::exists(name, missing)) return;
  file = name.substr(0, mark + kMark.size() - 1);
  task = name.substr(mark + kMark.size());
}

std::vector<std::string> find_jobs(const std::vector<std::string>& paths,
                                   const std::vector<std::string>& tasks, const Options& limits) {
  std::vector<std::string> models = find_models(paths);
  std::set<fs::path> named;
  for (const std::string& path : paths) named.insert(identity_of(path));
  const auto is_found_source = [&](const std::string& model) {
    return (model.ends_with(".v") || model.ends_with(".sv")) && !named.contains(identity_of(model));
  };
  if (std::ranges::any_of(models, is_found_source)) {
    const std::set<fs::path> read = files_of_projects(models, limits);
    std::erase_if(models, [&](const std::string& model) {
      return is_found_source(model) && read.contains(identity_of(model));
    });
  }
  std::vector<std::string> jobs;
  for (const std::string& model : models) {
    const std::vector<std::string> own =
        Job(model).is_task() ? jobs_of(model, tasks, limits) : std::vector{model};
    jobs.insert(jobs.end(), own.begin(), own.end());
  }
  for (const std::string& task : tasks) {
    if (std::ranges::none_of(jobs, [&](const std::string& job) { return Job(job).task == task; })) {
      throw InputError("no project has a task named '" + task + "'");
    }
  }
  return jobs;
}

std::string fingerprint(const Job& job, const std::vector<std::string>& arguments,
                        const LoadOptions& load, const Options& limits) {
  std::string result;
  succeeds([&] {
    SourceFiles sources = source_files(load);
    if (!job.is_task()) {
      sources.files.insert(sources.files.begin(), job.file);
      result = fingerprint(sources, arguments);
      return;
    }
    const SbyProject project = SbyProject::load(job.file, limits);
    const SourceFiles own = project.task(job.task, limits).source_files(limits);
    // The project is no Verilog, but its inline files may include some.
    sources.files.push_back(job.file);
    sources.files.insert(sources.files.end(), own.files.begin(), own.files.end());
    sources.include_directories.insert(sources.include_directories.end(),
                                       own.include_directories.begin(),
                                       own.include_directories.end());
    std::string parts = fingerprint(sources, arguments);
    if (parts.empty()) return;
    for (const std::string& line : project.configuration(job.task, limits)) parts += line + '\n';
    result = digest(parts);
  });
  return result;
}

}  // namespace kavy::cli
