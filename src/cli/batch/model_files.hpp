#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kavy/sources.hpp"

namespace kavy::cli {

/// Each file among `paths`, and in sorted order the files below each folder that have a model's
/// extension; none twice. Throws InputError for a missing path or a folder without models.
std::vector<std::string> find_models(const std::vector<std::string>& paths);

/// Nothing unless it is a regular file that can be read.
std::optional<std::string> file_content(const std::string& path);

/// 32 hexadecimal digits. Stored results depend on them, so they may never change.
std::string digest(std::string_view bytes);

/// A digest of the sources, of the files that they include, and of the flags in `arguments`. Empty
/// if it cannot be known which files are read.
std::string fingerprint(const SourceFiles& sources, std::vector<std::string> arguments);

}  // namespace kavy::cli
