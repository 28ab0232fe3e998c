#include "formats/sby/work_folder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "formats/input.hpp"
#include "formats/verilog/arguments.hpp"

namespace kavy::sby {
namespace {

namespace fs = std::filesystem;

/// SymbiYosys starts from the current folder, and is nearly always run in the project's. So that
/// comes first, unless the files are only to be found from the current one.
std::vector<fs::path> find_sources(const Task& task) {
  std::vector<fs::path> beside;
  std::vector<fs::path> from_here;
  for (const CopiedFile& file : task.copied_files) {
    from_here.emplace_back(expand_variables(file.source, file.line.place()));
    beside.push_back(fs::path(task.project).parent_path() / from_here.back());
  }
  const auto exists = [](const fs::path& path) {
    std::error_code missing;
    return fs::exists(path, missing);
  };
  return std::ranges::count_if(from_here, exists) > std::ranges::count_if(beside, exists)
             ? from_here
             : beside;
}

}  // namespace

WorkFolder::TemporaryFolder::TemporaryFolder() {
  std::string name = fs::canonical(fs::temp_directory_path()) / "kavy-task-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw std::system_error(errno, std::generic_category(), "cannot make " + name);
  }
  path = name;
}

WorkFolder::TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path, ignored);
}

WorkFolder::WorkFolder(const Task& task, Effort& effort) : task_(task) {
  for (const InlineFile& file : task.inline_files) write(file);
  const std::vector<fs::path> sources = find_sources(task);
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const CopiedFile& file = task.copied_files[i];
    try {
      if (!fs::exists(sources[i])) file.line.refuse(sources[i].string() + ": no such file");
      if (!fs::is_directory(sources[i]) && !fs::is_regular_file(sources[i])) {
        file.line.refuse(sources[i].string() + ": neither a file nor a folder");
      }
      copy(sources[i], file.name, effort);
    } catch (const fs::filesystem_error& error) {
      file.line.refuse(
          fmt::format("cannot copy {}: {}", sources[i].string(), error.code().message()));
    }
  }
}

void WorkFolder::write(const InlineFile& file) {
  const fs::path path = root_.path / file.name;
  fs::create_directories(path.parent_path());
  std::ofstream stream(path, std::ios::binary);
  for (const Line& line : file.lines) stream << line.text << '\n';
  if (!stream.flush()) throw std::runtime_error(path.string() + ": cannot write");
  inline_files_[file.name] = &file;
  original_of_[file.name] = task_.project;
}

/// Links would not do: a header is looked for beside the file that includes it.
void WorkFolder::copy(const fs::path& source, const fs::path& name, Effort& effort) {
  effort.spend(kTicksPerMillisecond / 10);
  const fs::path target = root_.path / name;
  if (fs::is_directory(source)) {
    if (fs::equivalent(source, root_.path)) return;
    fs::create_directories(target);
    for (const fs::path& entry : fs::directory_iterator(source)) {
      copy(entry, (name / entry.filename()).lexically_normal(), effort);
    }
  } else if (fs::is_regular_file(source)) {
    fs::create_directories(target.parent_path());
    fs::remove(target);
    fs::copy_file(source, target);
    inline_files_.erase(name.string());
    original_of_[name] = source;
    originals_.push_back(source);
  }
}

fs::path WorkFolder::locate(const std::string& written) const {
  // SymbiYosys runs the script two folders below the project.
  constexpr std::string_view kUpToProject = "../../";
  const std::string path = fs::path(written).lexically_normal();
  if (!(path + '/').starts_with(kUpToProject)) return root_.path / path;
  const fs::path found =
      fs::path(task_.project).parent_path() / (path + '/').substr(kUpToProject.size());
  return found.empty() ? "." : found.parent_path();
}

/// Consumes a name in this folder, and for an inline file the line number after it.
std::string WorkFolder::restore_name(std::string_view& rest) const {
  // Of the names that the text starts with, the longest comes last.
  const auto match = std::find_if(original_of_.rbegin(), original_of_.rend(),
                                  [&](const auto& name) { return rest.starts_with(name.first); });
  if (match == original_of_.rend()) return {};
  rest.remove_prefix(match->first.size());
  const auto found = inline_files_.find(match->first);
  if (found == inline_files_.end()) return match->second;
  const std::vector<Line>& lines = found->second->lines;
  if (!rest.starts_with(':') || lines.empty()) return match->first;
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(rest.data() + 1, rest.data() + rest.size(), number);
  if (error != std::errc()) return match->first;
  rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
  return lines[std::clamp<std::size_t>(number, 1, lines.size()) - 1].place();
}

std::string WorkFolder::restore_names(std::string_view text) const {
  const std::string mark = root_.path.filename().string() + '/';
  const std::string parent = root_.path.parent_path() / "";
  std::string restored;
  for (std::size_t at = 0; (at = text.find(mark)) != std::string_view::npos;) {
    std::string_view before = text.substr(0, at);
    const bool is_absolute = before.ends_with(parent) && !before.ends_with(".." + parent);
    restored +=
        before.substr(0, is_absolute ? at - parent.size() : before.find_last_of(" \n'\"") + 1);
    text.remove_prefix(at + mark.size());
    while (text.starts_with("./")) text.remove_prefix(2);
    restored += restore_name(text);
  }
  return restored.append(text);
}

}  // namespace kavy::sby
