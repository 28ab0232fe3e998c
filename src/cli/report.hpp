#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/writing_limit.hpp"
#include "kavy/check.hpp"

namespace kavy::cli {

/// All that is known about one run of the checker.
struct Report {
  struct Entry {
    Result result;
    /// When it was decided, from the start of the run.
    double seconds = 0;
    /// The evidence that --out has kept.
    std::vector<std::string> files = {};
  };

  std::string model;
  /// The selected properties, in the model's order. Empty until the model is read.
  std::vector<Entry> entries;
  std::size_t decided = 0;
  /// Set if a limit ended the run before the model was read.
  std::string reason;
  std::vector<Iteration> iterations;
  std::size_t omitted_iterations = 0;
  std::vector<std::string> warnings;
  double seconds = 0;
  WritingLimit writing_limit;
};

/// An assertion that fails, or a cover that cannot be reached.
bool is_failure(Verdict verdict);

/// Why a result is unknown, and whether a depth that it claims lacks the checker's word.
std::string reason_text(const Result& result);

/// The verdict in a few words, such as "unsafe in step 7".
std::string describe(const Result& result);

int exit_status(const Report& report);

/// The first property that fails, or else the first cover that is reached; null without either.
const Result* first_trace(const Report& report);

/// The results that one certificate for the whole run covers. Empty unless all assertions are
/// proved.
std::vector<Result> joint_proofs(const Report& report);

std::string to_json(const Report& report);
std::string to_junit(const Report& report);

}  // namespace kavy::cli
