#include "cli/report.hpp"

#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/junit.hpp"
#include "kavy/names.hpp"

namespace kavy::cli {

bool is_failure(Verdict verdict) {
  return verdict == Verdict::unsafe || verdict == Verdict::unreachable;
}

std::string reason_text(const Result& result) {
  const bool is_unchecked = result.reason == "max-depth" && !result.depth_checked;
  return result.reason + (is_unchecked ? ", unchecked" : "");
}

std::string describe(const Result& result) {
  std::string text(to_string(result.verdict));
  if (result.has_trace()) text += fmt::format(" in step {}", result.depth);
  if (result.attempt && result.attempt->last_step != result.attempt->first_step) {
    text += fmt::format(", for the attempt from step {}", result.attempt->first_step);
  }
  if (!result.cut_signals.empty()) text += ", perhaps only because of a cut";
  if (result.vacuity == Vacuity::vacuous) text += ", but vacuous: its antecedent never matches";
  if (result.vacuity == Vacuity::unknown)
    text += ", but perhaps vacuous: no match of its antecedent was found in time";
  if (result.verdict == Verdict::unknown) {
    text += fmt::format(" ({})", reason_text(result));
    if (result.depth >= 0) text += fmt::format(", searched up to step {}", result.depth);
  }
  if (!result.property.source.empty()) text += ", at " + result.property.source;
  return text;
}

int exit_status(const Report& report) {
  for (const Report::Entry& entry : report.entries) {
    if (is_failure(entry.result.verdict)) return kExitFailed;
  }
  const bool complete = !report.entries.empty() && report.decided == report.entries.size();
  return complete ? kExitSuccess : kExitUndecided;
}

const Result* first_trace(const Report& report) {
  for (const Verdict verdict : {Verdict::unsafe, Verdict::covered}) {
    for (const Report::Entry& entry : report.entries) {
      if (entry.result.verdict == verdict) return &entry.result;
    }
  }
  return nullptr;
}

std::vector<Result> joint_proofs(const Report& report) {
  std::vector<Result> proved;
  for (const Report::Entry& entry : report.entries) {
    const Result& result = entry.result;
    if (result.has_proof()) {
      proved.push_back(result);
    } else if (result.property.kind != PropertyKind::cover) {
      return {};
    }
  }
  return proved;
}

std::string to_junit(const Report& report) {
  JunitSuite suite = {report.model, report.seconds};
  for (const Report::Entry& entry : report.entries) {
    suite.cases.push_back(junit_case(entry.result, entry.seconds));
  }
  if (suite.cases.empty()) {
    suite.cases.push_back({"reading", JunitCase::Status::skipped,
                           fmt::format("unknown ({})", report.reason), report.seconds});
  }
  return junit_xml({suite});
}

}  // namespace kavy::cli
