#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/sby/line.hpp"
#include "support/effort.hpp"

namespace kavy::sby {

struct Pycode {
  /// The line "--pycode-begin--".
  Line start;
  std::string code;

  /// Runs it in a child process, in the project's folder, and returns what it gives to output().
  /// An empty `task` is Python's None. Throws InputError if it fails.
  std::vector<Line> run(const std::string& task, const std::set<std::string>& tags,
                        std::optional<std::size_t> memory_megabytes, Effort& effort) const;
};

}  // namespace kavy::sby
