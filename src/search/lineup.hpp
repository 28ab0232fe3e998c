#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engines/bdd/pace.hpp"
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
  /// It returns them as Verdicts::checked_proof() does.
  bool checks_its_proofs = false;
  /// It reports the frames of a trace, and its share follows the Standings.
  bool is_placed = false;
};

/// Lets the share of a search with BDDs, which is `share` at first, follow its prospect.
ProspectListener moving_share(double share);

/// The engines that the user asks for, the most promising first.
std::vector<Contestant> lineup(Engine engine, SelSearch sel);

/// Followed by a reserve for each thread that the portfolio would leave idle.
std::vector<Contestant> lineup(Engine engine, SelSearch sel, const Techniques& techniques,
                               unsigned threads);

/// Those that join the portfolio on a system with lemmas about its words.
std::vector<Contestant> informed_lineup();

/// The same for a safety problem that stands in for a liveness property. Proofs have depth 1.
std::vector<Contestant> liveness_lineup(const Options& options);

}  // namespace kavy
