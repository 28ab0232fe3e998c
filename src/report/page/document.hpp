#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// The page is a fixed script and one JSON value. Users' text is only ever in strings of that value.

namespace kavy {

extern const std::string_view kPageStyle;
extern const std::string_view kPageScript;

std::string page_document(std::string_view json);

namespace json {

/// Safe inside a script element.
std::string text(std::string_view value);
std::string texts(const std::vector<std::string>& values);
/// These two take values that are JSON already. A member whose value is empty is left out.
std::string array(const std::vector<std::string>& values);
std::string object(std::initializer_list<std::pair<std::string_view, std::string>> members);

}  // namespace json
}  // namespace kavy
