#include "formats/verilog/reset_option.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

namespace kavy {

ResetOption parse_reset(const std::string& text) {
  if (text.starts_with('!') || text.starts_with('~')) return {text.substr(1), false};
  if (text.ends_with("=0") || text.ends_with("=1"))
    return {text.substr(0, text.size() - 2), text.back() == '1'};
  return {text, std::nullopt};
}

bool is_named_as_active_low(std::string name) {
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const auto ends = {"_n",     "_ni",  "_n_i",   "_b",    "_l",     "rstn",
                     "resetn", "nrst", "nreset", "n_rst", "n_reset"};
  return std::ranges::any_of(ends, [&](const char* end) { return name.ends_with(end); });
}

std::string active_low_warning(const std::string& name) {
  return fmt::format("{0} is taken as active low for its name; --reset {0}=0 or {0}=1 settles it",
                     name);
}

}  // namespace kavy
