#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "kavy/check.hpp"

namespace kavy {

/// The attempt of a concurrent assertion that a trace is about.
struct AttemptStory {
  struct Local {
    std::string name;
    std::uint32_t width = 1;
    /// Binary digits for each step of the trace; empty where it has no value.
    std::vector<std::string> values;
  };

  std::string property;
  bool is_cover = false;
  Attempt attempt;
  /// The names of the signals that the assertion mentions.
  std::vector<std::string> signals = {};
  std::vector<Local> locals = {};

  bool spans(std::size_t step) const {
    return step >= attempt.first_step && step <= attempt.last_step.value_or(step);
  }
  const char* ending() const { return is_cover ? "succeeds" : "fails"; }
};

}  // namespace kavy
