#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kavy {

/// `*` stands for any text and `?` for any character. Brackets are part of names.
bool matches_pattern(std::string_view pattern, std::string_view name);

/// "did you mean a, b or c?", with the names that are nearest; empty if there are none.
std::string suggest_names(std::string_view wanted, const std::vector<std::string>& names);

}  // namespace kavy
