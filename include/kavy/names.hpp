#pragma once

#include <string_view>

#include "kavy/check.hpp"
#include "kavy/verdict.hpp"

namespace kavy {

/// The library's version, such as "0.1.0".
std::string_view version();

/// The words that reports use.
std::string_view to_string(Verdict verdict);
std::string_view to_string(PropertyKind kind);
std::string_view to_string(Vacuity vacuity);
std::string_view to_string(Reuse reuse);

}  // namespace kavy
