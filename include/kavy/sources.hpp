#pragma once

#include <string>
#include <vector>

#include "kavy/options.hpp"

namespace kavy {

/// Whether this build has the reader. `automatic` and `yosys` are always there.
bool has_reader(Reader reader);

/// What reading a design may open, for tools that must notice when it has changed.
struct SourceFiles {
  /// Without the headers that they include.
  std::vector<std::string> files;
  std::vector<std::string> include_directories;
};

/// The file lists in `options`, the sources that they name, and all libraries. Throws InputError.
SourceFiles source_files(const LoadOptions& options);

}  // namespace kavy
