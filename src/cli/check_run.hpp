#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/report.hpp"
#include "kavy/model.hpp"
#include "kavy/options.hpp"
#include "kavy/sby.hpp"

namespace kavy::cli {

struct CheckRequest {
  std::vector<std::string> files;
  LoadOptions load;
  Options options;
  /// Ends the run at the first failure, for callers that give one answer for the whole model.
  bool stop_at_failure = false;
  bool may_lack_properties = false;
  /// If it is set, it takes the place of `files`. Its run ends soon after the first failure.
  std::optional<SbyTask> task = {};
};

/// Hears how a run goes, always on the thread that called run_check().
class CheckListener {
 public:
  virtual ~CheckListener() = default;

  virtual void on_loaded(const Model& /*model*/, const Report& /*report*/) {}
  virtual void on_decided(Report::Entry& /*entry*/) {}
  /// After all verdicts.
  virtual void on_vacuous(const Result& /*result*/) {}
  /// An open assertion has got its counterexample to induction. The likely causes come first.
  virtual void on_explained(Report::Entry& /*entry*/) {}
  virtual void on_iteration(const Iteration& /*iteration*/, double /*seconds*/) {}
  virtual void on_warning(const std::string& /*warning*/) {}
  /// Many times a second.
  virtual void on_tick(const Report& /*report*/) {}
};

/// Reads and checks a model under a Watchdog. Whatever ends it, all that was decided is kept.
Report run_check(const CheckRequest& request, CheckListener& listener);

}  // namespace kavy::cli
