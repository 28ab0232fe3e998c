#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kavy/check.hpp"

namespace kavy::cli {

struct JunitCase {
  enum class Status : std::uint8_t { passed, failed, skipped, error };
  std::string name;
  Status status = Status::passed;
  std::string message = {};
  double seconds = 0;
  /// The message is shown although the test has passed.
  bool has_caveat = false;
};

struct JunitSuite {
  std::string name;
  double seconds = 0;
  std::vector<JunitCase> cases = {};
};

/// An undecided property is a skipped test.
JunitCase junit_case(const Result& result, double seconds);

/// Adds a case for how a task of a project ended. If that is as expected, so are its properties.
void add_ending(JunitSuite& task, JunitCase::Status status, const std::string& message);

/// Well-formed XML, whatever bytes the names hold.
std::string junit_xml(const std::vector<JunitSuite>& suites);

}  // namespace kavy::cli
