#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace kavy::sby {

/// A line of a project. One that `pycode` wrote has the number of the block's first line.
struct Line {
  std::string text;
  std::string file;
  std::size_t number = 0;

  std::string place() const { return file + ":" + std::to_string(number); }
  /// Throws InputError.
  [[noreturn]] void refuse(const std::string& cause) const;
};

std::vector<Line> lines_of(std::string_view text, const std::string& file);
std::string_view trimmed(std::string_view text);
std::vector<std::string> words_of(std::string_view text);

}  // namespace kavy::sby
