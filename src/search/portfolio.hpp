#pragma once

#include <functional>
#include <span>
#include <string>

#include "engines/engine.hpp"
#include "search/problem.hpp"

namespace kavy {

struct RaceResult {
  /// Not checked yet. It is about the system of `stage`.
  Finding finding;
  Stage* stage = nullptr;
  std::string engine;
  Ticks spent = 0;
};

/// Races the engines on whether any property of `group` can fail, until the first has a finding.
/// `on_safe_depth` is called, under the observer's mutex, when `safe_depth` rises.
RaceResult race(Search& search, Problem& problem, std::span<const std::size_t> group, Ticks budget,
                SafeDepth& safe_depth, const std::function<void(int)>& on_safe_depth);

}  // namespace kavy
