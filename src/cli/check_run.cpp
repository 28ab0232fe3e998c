#include "cli/check_run.hpp"

#include <algorithm>

#include "cli/terminal.hpp"
#include "cli/watchdog.hpp"

namespace kavy::cli {
namespace {

/// BMC on a small circuit takes millions of steps.
constexpr std::size_t kMostIterations = 10'000;

/// Builds the Report from the library's news. For the main thread only.
class Recorder {
 public:
  Recorder(const CheckRequest& request, const Watchdog& watchdog, CheckListener& listener)
      : watchdog_(watchdog), listener_(listener), stop_at_failure_(request.stop_at_failure) {
    report_.model =
        request.files.empty() ? request.load.file_lists.front().path : request.files.front();
  }

  void loaded(const Model& model, const std::vector<PropertyInfo>& selected) {
    for (const PropertyInfo& property : selected) {
      report_.entries.emplace_back().result.property = property;
    }
    const auto odd = std::ranges::find_if(
        selected, [](const PropertyInfo& each) { return printable(each.name) != each.name; });
    if (odd != selected.end()) {
      warn("the name '" + odd->name + "' is not printable UTF-8, so reports spell it differently");
    }
    report_.seconds = watchdog_.seconds();
    listener_.on_loaded(model, report_);
  }

  void update(const Result& result, double seconds) {
    Report::Entry& entry = entry_of(result.property.index);
    if (entry.result.verdict != Verdict::unknown) return;
    entry.result = result;
    entry.seconds = seconds;
    if (result.verdict == Verdict::unknown) return;
    ++report_.decided;
    if (result.vacuity == Vacuity::unknown) ++open_antecedents_;
    failed_ = failed_ || result.verdict == Verdict::unsafe;
    listener_.on_decided(entry);
  }

  void note_vacuity(const Result& result) {
    Report::Entry& entry = entry_of(result.property.index);
    entry.result.vacuity = result.vacuity;
    --open_antecedents_;
    if (result.vacuity == Vacuity::vacuous) listener_.on_vacuous(entry.result);
  }

  void deepen(std::size_t property, int depth) {
    Result& result = entry_of(property).result;
    if (result.verdict == Verdict::unknown) result.depth = depth;
  }

  void iterate(const Iteration& iteration) {
    if (report_.iterations.size() < kMostIterations) {
      report_.iterations.push_back(iteration);
    } else {
      ++report_.omitted_iterations;
    }
    listener_.on_iteration(iteration, watchdog_.seconds());
  }

  void warn(const std::string& warning) {
    report_.warnings.push_back(warning);
    listener_.on_warning(warning);
  }

  bool has_enough() {
    report_.seconds = watchdog_.seconds();
    listener_.on_tick(report_);
    return (stop_at_failure_ && failed_) ||
           (report_.decided > 0 && report_.decided == report_.entries.size() &&
            open_antecedents_ == 0);
  }

  Report finish(const std::string& reason) {
    report_.seconds = watchdog_.seconds();
    if (report_.entries.empty()) report_.reason = reason;
    for (Report::Entry& entry : report_.entries) {
      if (entry.result.verdict != Verdict::unknown) continue;
      if (entry.result.reason.empty()) entry.result.reason = reason;
      entry.seconds = report_.seconds;
    }
    return std::move(report_);
  }

 private:
  Report::Entry& entry_of(std::size_t property) {
    return *std::ranges::lower_bound(report_.entries, property, {}, [](const Report::Entry& entry) {
      return entry.result.property.index;
    });
  }

  const Watchdog& watchdog_;
  CheckListener& listener_;
  Report report_;
  std::size_t open_antecedents_ = 0;
  bool stop_at_failure_;
  bool failed_ = false;
};

/// Runs on the worker thread, and touches `recorder` only in tasks that it posts.
void load_and_check(const CheckRequest& request, const Watchdog::Link& link, Recorder* recorder) {
  Callbacks callbacks;
  callbacks.on_result = [&](const Result& result) {
    link.post([=, seconds = link.seconds()] { recorder->update(result, seconds); }, true);
  };
  callbacks.on_vacuity = [&](const Result& result) {
    link.post([=] { recorder->note_vacuity(result); }, true);
  };
  callbacks.on_iteration = [&](const Iteration& iteration) {
    link.post([=] { recorder->iterate(iteration); });
  };
  callbacks.on_safe_depth = [&](const PropertyInfo& property, int depth) {
    link.post([=, index = property.index] { recorder->deepen(index, depth); });
  };
  callbacks.on_warning = [&](const std::string& warning) {
    link.post([=] { recorder->warn(warning); });
  };

  const Model model = Model::load(request.files, request.load, link.options());
  for (const std::string& warning : model.warnings()) callbacks.on_warning(warning);
  link.post([=, selected = model.select(request.options.properties)] {
    recorder->loaded(model, selected);
  });
  link.post([recorder, results = check(model, link.options(), callbacks)] {
    for (const Result& result : results) recorder->update(result, 0);
  });
}

}  // namespace

Report run_check(const CheckRequest& request, CheckListener& listener) {
  Watchdog watchdog(request.options);
  Recorder recorder(request, watchdog, listener);
  const std::optional<std::string> reason =
      watchdog.run([request, target = &recorder](
                       const Watchdog::Link& link) { load_and_check(request, link, target); },
                   [&] { return recorder.has_enough(); });
  return recorder.finish(reason.value_or("interrupted"));
}

}  // namespace kavy::cli
