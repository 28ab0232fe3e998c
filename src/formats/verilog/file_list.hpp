#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "formats/verilog/arguments.hpp"
#include "kavy/options.hpp"

namespace kavy {

/// Follows the options that simulators have in common. Throws InputError for any other.
class SimulatorOptions {
 public:
  /// Where a path, as it was written, is to be found.
  using Locator = std::function<std::filesystem::path(const std::string&)>;

  /// Adds to `options`, whose own top module, macros and parameters prevail.
  SimulatorOptions(LoadOptions& options, Locator from_current_folder, Effort& effort);

  void take(std::span<const Argument> arguments) { take(arguments, from_current_folder_); }
  void take(const FileList& list);
  /// For a source that is read anyway.
  void leave_out(const std::string& source);

  /// The sources so far, each once.
  std::vector<std::string> sources;
  std::vector<std::string> lists;

 private:
  void take(std::span<const Argument> arguments, const Locator& locate);
  bool take_plus_option(const Argument& argument, const Locator& locate);
  void take_valued_option(std::string_view name, const Argument& value, const Locator& locate);
  void take_list(const std::string& path, bool relative_to_list, const std::string& place);
  void take_source(const Argument& argument, const Locator& locate);

  LoadOptions& options_;
  Locator from_current_folder_;
  Effort& effort_;
  std::size_t given_defines_;
  std::size_t given_parameters_;
  std::vector<std::filesystem::path> open_lists_;
  std::set<std::filesystem::path> known_sources_;
};

/// The Locator for a program that is run in the current folder.
inline std::filesystem::path as_written(const std::string& path) { return path; }

/// The files that `options` name as libraries, and those in their library folders.
std::vector<std::string> library_candidates(const LoadOptions& options);

}  // namespace kavy
