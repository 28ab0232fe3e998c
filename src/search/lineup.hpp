#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engines/engine.hpp"

namespace kavy {

/// An engine with its settings and its place in the schedule.
struct Contestant {
  std::string name;
  /// See Scheduler::Task.
  double share = 1;
  int appetite = 0;
  /// Starts while simplification is still at work, which would delay an easy answer.
  bool starts_early = false;
  std::function<Finding(const Job&)> run;
};

/// The engines that these options ask for, the most promising first.
std::vector<Contestant> lineup(const Options& options);

/// The same for a safety problem that stands in for a liveness property.
std::vector<Contestant> liveness_lineup(const Options& options);

}  // namespace kavy
