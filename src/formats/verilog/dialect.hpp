#pragma once

#include <string>
#include <vector>

#include "formats/input.hpp"

namespace kavy {

/// What $global_clock is renamed to, since the standard has it only with a "global clocking".
inline constexpr const char* kGlobalClock = "$formal_clock";

struct StandardText {
  /// Every line stays where it was.
  std::string text;
  /// The names after `include.
  std::vector<std::string> headers;
};

/// Rewrites what only other model checkers parse, such as "restrict (a);" and "assert name: a;",
/// and no-break spaces. Throws InputError for a zero byte or a comment that is never closed.
StandardText to_standard_text(const Input& input, Effort& effort);

/// Escapes those words of SystemVerilog that Verilog allows as names, but not its assertions.
std::string with_keywords_as_names(const std::string& text, Effort& effort);

}  // namespace kavy
