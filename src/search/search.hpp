#pragma once

#include <limits>
#include <mutex>

#include "search/decide.hpp"
#include "search/lineup.hpp"
#include "search/scheduler.hpp"
#include "support/techniques.hpp"

namespace kavy {

/// What all parts of one call of decide() share.
struct Search {
  const Options& options;
  const Limits& limits;
  const Observer& observer;
  /// Lemmas that the search starts with; may be null.
  const Proof* known = nullptr;
  /// Null for a system without words.
  const WordSource* words = nullptr;
  Techniques techniques{options.disabled_techniques};
  unsigned threads = options.threads != 0 ? options.threads : available_cores();
  int max_depth = options.max_depth.value_or(std::numeric_limits<int>::max() / 2);
  /// For safety and cover properties. Only BMC can skip steps.
  Engine engine = options.skipped_steps > 0 ? Engine::bmc : options.engine;
  std::vector<Contestant> contestants = lineup(engine, options.sel, techniques, threads);
  /// Held by engines while they call the observer.
  std::mutex observer_mutex = {};

  unsigned racing_threads() const { return contestants.size() > 1 ? threads : 1; }

  /// For work outside the scheduler.
  Effort make_effort() const {
    return Effort([this] { return !limits.reached() && !limits.memory_exceeded(); });
  }
};

}  // namespace kavy
