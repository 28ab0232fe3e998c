#include "support/techniques.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string_view>

namespace kavy {
namespace {

/// In the order of the enumeration.
constexpr auto kNames = std::to_array<std::string_view>({"constants",
                                                         "latch-correspondence",
                                                         "signal-correspondence",
                                                         "sweeping",
                                                         "elimination",
                                                         "cone-queries",
                                                         "lifting",
                                                         "activity",
                                                         "ctg",
                                                         "persistent-obligations",
                                                         "infinity-frame",
                                                         "push-obstacles",
                                                         "growing-steps",
                                                         "simulation",
                                                         "joint-induction",
                                                         "data-abstraction",
                                                         "guessed-invariants",
                                                         "bdd",
                                                         "every-reason",
                                                         "whole-interpolants",
                                                         "interpolants-on-demand",
                                                         "input-repair",
                                                         "model-mending",
                                                         "known-steps",
                                                         "eager-bmc",
                                                         "reserves",
                                                         "run-refinement",
                                                         "standings"});
/// No engine has these techniques, but scripts may still switch them off.
constexpr auto kRetiredNames = std::to_array<std::string_view>({"second-opinion", "rewriting"});

}  // namespace

Techniques::Techniques(const std::vector<std::string>& disabled_names) {
  for (const std::string& name : disabled_names) {
    if (std::ranges::find(kRetiredNames, name) != kRetiredNames.end()) continue;
    const auto* const found = std::ranges::find(kNames, name);
    if (found == kNames.end()) {
      throw std::invalid_argument(
          fmt::format("unknown technique '{}'; choose from {}", name, fmt::join(kNames, ", ")));
    }
    disabled_[found - kNames.begin()] = true;
  }
}

}  // namespace kavy
