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
      : watchdog_(watchdog),
        listener_(listener),
        stop_at_failure_(request.stop_at_failure),
        is_task_(request.task) {
    report_.model =
        request.files.empty() ? request.load.file_lists.front().path : request.files.front();
    report_.writing_limit = WritingLimit(request.options);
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
    is_loaded_ = true;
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
    if (result.verdict == Verdict::unsafe && !failed_at_) failed_at_ = seconds;
    listener_.on_decided(entry);
  }

  void note_vacuity(const Result& result) {
    Report::Entry& entry = entry_of(result.property.index);
    entry.result.vacuity = result.vacuity;
    --open_antecedents_;
    if (result.vacuity == Vacuity::vacuous) listener_.on_vacuous(entry.result);
  }

  void explain(const Result& result) {
    Report::Entry& entry = entry_of(result.property.index);
    entry.result = result;
    listener_.on_explained(entry);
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
    return (stop_at_failure_ && failed_at_) || has_failed_task() ||
           (report_.decided > 0 && report_.decided == report_.entries.size() &&
            open_antecedents_ == 0);
  }

  /// One failure settles a task. The other properties get a little longer, for a fuller table.
  bool has_failed_task() const {
    constexpr double kLeastSeconds = 1;
    return is_task_ && failed_at_ &&
           report_.seconds > *failed_at_ + std::max(kLeastSeconds, *failed_at_ / 4);
  }

  Report finish(const std::string& reason) {
    report_.seconds = watchdog_.seconds();
    if (!is_loaded_) report_.reason = reason;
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
  bool is_task_;
  bool is_loaded_ = false;
  std::optional<double> failed_at_;
};

/// Runs on the worker thread, and touches `recorder` only in tasks that it posts.
void load_and_check(const CheckRequest& request, const Watchdog::Link& link,
                    const std::atomic<bool>& ended, Recorder* recorder) {
  Callbacks callbacks;
  callbacks.on_result = [&](const Result& result) {
    link.post([=, seconds = link.seconds()] { recorder->update(result, seconds); }, true);
  };
  callbacks.on_vacuity = [&](const Result& result) {
    link.post([=] { recorder->note_vacuity(result); }, true);
  };
  callbacks.on_induction_trace = [&](const Result& result) {
    link.post([=] { recorder->explain(result); });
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

  const Model model = request.task ? request.task->load(request.load, link.options())
                                   : Model::load(request.files, request.load, link.options());
  for (const std::string& warning : model.warnings()) callbacks.on_warning(warning);
  Options options = link.options();
  if (model.properties().empty() && (request.task || request.may_lack_properties)) {
    callbacks.on_warning(model.name() + ": there is no property to check" +
                         (request.task ? " in this mode" : ""));
    return link.post([=] { recorder->loaded(model, {}); });
  }
  if (request.task) {
    options = request.task->options_for(model, options);
    options.cancel = &ended;
  }
  link.post([=, selected = model.select(request.options.properties)] {
    recorder->loaded(model, selected);
  });
  link.post([recorder, results = check(model, options, callbacks)] {
    for (const Result& result : results) recorder->update(result, 0);
  });
}

}  // namespace

Report run_check(const CheckRequest& request, CheckListener& listener) {
  Watchdog watchdog(request.options);
  Recorder recorder(request, watchdog, listener);
  // The search for one task must not go on beside that for the next.
  const auto ended = std::make_shared<std::atomic<bool>>(false);
  const std::atomic<bool>& signalled = cancel_on_signals();
  const std::optional<std::string> reason = watchdog.run(
      [request, ended, target = &recorder](const Watchdog::Link& link) {
        load_and_check(request, link, *ended, target);
      },
      [&] {
        *ended = signalled.load();
        return recorder.has_enough();
      });
  *ended = true;
  return recorder.finish(
      reason.value_or(recorder.has_failed_task() ? "task-failed" : "interrupted"));
}

}  // namespace kavy::cli
