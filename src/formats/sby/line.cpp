#include "formats/sby/line.hpp"

#include <algorithm>

#include "kavy/error.hpp"

namespace kavy::sby {
namespace {

constexpr std::string_view kSpace = " \t\r\n\f\v";

}  // namespace

void Line::refuse(const std::string& cause) const { throw InputError(place() + ": " + cause); }

std::vector<Line> lines_of(std::string_view text, const std::string& file) {
  std::vector<Line> lines;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    lines.push_back({std::string(line), file, lines.size() + 1});
    text.remove_prefix(std::min(line.size() + 1, text.size()));
  }
  return lines;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(kSpace)));
  return text.substr(0, text.find_last_not_of(kSpace) + 1);
}

std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = trimmed(text)).empty()) {
    text.remove_prefix(words.emplace_back(text.substr(0, text.find_first_of(kSpace))).size());
  }
  return words;
}

}  // namespace kavy::sby
