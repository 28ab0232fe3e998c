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

/// The engines that the user asks for, the most promising first.
std::vector<Contestant> lineup(Engine engine, SelSearch sel);

/// The same for a safety problem that stands in for a liveness property. Proofs have depth 1.
std::vector<Contestant> liveness_lineup(const Options& options);

}  // namespace kavy
