#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formats/sby/task.hpp"
#include "support/effort.hpp"

namespace kavy::sby {

/// A temporary folder with the files of a task under their new names. The script, `include and
/// $readmem all see them there, as they would in SymbiYosys's "src".
class WorkFolder {
 public:
  /// Throws InputError for a file that is missing.
  WorkFolder(const Task& task, Effort& effort);

  /// Where a path leads that is written in the script.
  std::filesystem::path locate(const std::string& written) const;
  bool holds(const std::string& path) const { return path.starts_with(root_.path.string()); }

  /// Puts the user's files and lines in place of those in this folder.
  std::string restore_names(std::string_view text) const;
  /// The files that were copied.
  const std::vector<std::string>& originals() const { return originals_; }

 private:
  struct TemporaryFolder {
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    std::filesystem::path path;
  };

  void write(const InlineFile& file);
  void copy(const std::filesystem::path& source, const std::filesystem::path& name, Effort& effort);
  std::string restore_name(std::string_view& rest) const;

  const Task& task_;
  TemporaryFolder root_;
  /// By the name in this folder.
  std::map<std::string, std::string, std::less<>> original_of_;
  std::map<std::string, const InlineFile*, std::less<>> inline_files_;
  std::vector<std::string> originals_;
};

}  // namespace kavy::sby
