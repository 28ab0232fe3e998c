#include "api/source_texts.hpp"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "api/model_data.hpp"
#include "kavy/error.hpp"

namespace kavy {

namespace fs = std::filesystem;

std::string SourceTexts::read(const std::string& file) const {
  std::error_code error;
  const auto is_the_file = [&](const std::string& path) {
    return path == file || fs::equivalent(path, file, error);
  };
  for (const Input& input : model_.data().sources) {
    if (is_the_file(input.name)) return input.text;
  }
  const bool is_project = model_.name().ends_with(".sby") && is_the_file(model_.name());
  if (!is_project && std::ranges::none_of(model_.included_files(), is_the_file)) return {};
  // The size of anything but a regular file is an error, and so the largest number.
  if (fs::file_size(file, error) > kLargestShownSource) return {};
  try {
    Effort effort;
    return read_input(file, effort).text;
  } catch (const InputError&) {
    return {};
  }
}

const std::string& SourceTexts::file_at(const std::string& place) {
  const auto [entry, is_new] = files_.try_emplace(place.substr(0, place.rfind(':')));
  if (is_new) entry->second = read(entry->first);
  return entry->second;
}

std::string SourceTexts::line_at(const std::string& place) {
  std::string_view rest = file_at(place);
  long number = std::strtol(place.c_str() + (place.rfind(':') + 1), nullptr, 10);
  for (; number > 1 && !rest.empty(); --number)
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  rest = rest.substr(0, rest.find('\n'));
  const std::size_t start = rest.find_first_not_of(" \t");
  if (number != 1 || start == std::string_view::npos) return {};
  return std::string(rest.substr(start, rest.find_last_not_of(" \t") + 1 - start));
}

}  // namespace kavy
