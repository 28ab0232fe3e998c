#include "cli/junit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/report.hpp"
#include "cli/terminal.hpp"

namespace kavy::cli {
namespace {

using Status = JunitCase::Status;

std::string escape(std::string_view text) {
  constexpr std::string_view kMarkup = "<>&\"'";
  std::string escaped;
  for (const char c : printable(text)) {
    const bool plain = kMarkup.find(c) == std::string_view::npos;
    escaped += plain ? std::string(1, c) : fmt::format("&#{};", static_cast<int>(c));
  }
  return escaped;
}

std::string case_xml(const JunitCase& test, const std::string& suite) {
  const std::string start = fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")",
                                        escape(suite), escape(test.name), test.seconds);
  if (test.status == Status::passed) {
    if (!test.has_caveat) return start + "/>\n";
    return fmt::format("{}>\n      <system-out>{}</system-out>\n    </testcase>\n", start,
                       escape(test.message));
  }
  const char* const element = test.status == Status::failed    ? "failure"
                              : test.status == Status::skipped ? "skipped"
                                                               : "error";
  return fmt::format("{}>\n      <{} message=\"{}\"/>\n    </testcase>\n", start, element,
                     escape(test.message));
}

}  // namespace

JunitCase junit_case(const Result& result, double seconds) {
  const Status status = result.verdict == Verdict::unknown ? Status::skipped
                        : is_failure(result.verdict)       ? Status::failed
                                                           : Status::passed;
  return {result.property.name, status, describe(result), seconds,
          result.vacuity == Vacuity::vacuous || result.vacuity == Vacuity::unknown};
}

void add_ending(JunitSuite& task, Status status, const std::string& message) {
  if (status == Status::passed) {
    for (JunitCase& test : task.cases) test.status = Status::passed;
  }
  task.cases.push_back({"task", status, message, task.seconds});
}

std::string junit_xml(const std::vector<JunitSuite>& suites) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
  for (const JunitSuite& suite : suites) {
    const auto count = [&](Status status) {
      return std::ranges::count(suite.cases, status, &JunitCase::status);
    };
    xml += fmt::format(
        R"(  <testsuite name="{}" tests="{}" failures="{}" errors="{}" skipped="{}" time="{:.3f}">)"
        "\n",
        escape(suite.name), suite.cases.size(), count(Status::failed), count(Status::error),
        count(Status::skipped), suite.seconds);
    for (const JunitCase& test : suite.cases) xml += case_xml(test, suite.name);
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

}  // namespace kavy::cli
