#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/input.hpp"

namespace kavy {

/// One word of a simulator's command line.
struct Argument {
  /// Without its quotes, and with its variables replaced.
  std::string text;
  /// "file:line".
  std::string place;
  /// Where `text` has a "+" that was not quoted.
  std::vector<std::size_t> separators = {};

  /// A word in which nothing is quoted.
  static Argument plain(std::string text, std::string place);
  /// "define", "A" and "B=1" for "+define+A+B=1".
  std::vector<std::string> parts() const;
};

/// Splits a file list at white space, and leaves out its comments. Throws InputError.
std::vector<Argument> split_arguments(const Input& list, Effort& effort);

/// Replaces $NAME, ${NAME}, $(NAME) and a leading "~/". Throws InputError for a variable that is
/// not set.
std::string expand_variables(std::string_view text, const std::string& place);

/// Splits "NAME=VALUE". Throws std::invalid_argument, naming `flag`, unless NAME is a plain name.
std::pair<std::string, std::optional<std::string>> split_setting(const std::string& setting,
                                                                 std::string_view flag);

/// The last value that `--param` gives each name. Throws std::invalid_argument.
std::map<std::string, std::string> parameter_values(const std::vector<std::string>& parameters);

}  // namespace kavy
