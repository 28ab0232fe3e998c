#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "kavy/model.hpp"

namespace kavy {

/// Larger sources are not kept, and not shown.
inline constexpr std::size_t kLargestShownSource = std::size_t{2} << 20;

/// The text behind a "file:line". A source can name any file with a line directive, so only those
/// that the model was read from are opened.
class SourceTexts {
 public:
  explicit SourceTexts(const Model& model) : model_(model) {}

  /// Without white space around it; empty if it is not known.
  std::string line_at(const std::string& place);
  /// The text of the file of this place; empty if it is not known.
  const std::string& file_at(const std::string& place);
  /// The files that were asked for.
  const std::map<std::string, std::string>& files() const { return files_; }

 private:
  std::string read(const std::string& file) const;

  const Model& model_;
  std::map<std::string, std::string> files_;
};

}  // namespace kavy
