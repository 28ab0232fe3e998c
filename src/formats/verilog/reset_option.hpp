#pragma once

#include <optional>
#include <string>

namespace kavy {

/// The argument of `--reset`: "rst", "!rst_n" or "rst_n=0".
struct ResetOption {
  std::string name;
  std::optional<bool> active_level;
};

ResetOption parse_reset(const std::string& text);

bool is_named_as_active_low(std::string name);
std::string active_low_warning(const std::string& name);

}  // namespace kavy
