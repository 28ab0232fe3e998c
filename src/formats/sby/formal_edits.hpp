#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "formats/sby/line.hpp"
#include "support/effort.hpp"
#include "word/word_model.hpp"

namespace kavy::sby {

/// Yosys's kinds of formal statement.
enum class Statement : std::uint8_t { assertion, assumption, cover, live, fair };

/// A change to the properties and assumptions of a design, as `chformal` makes it.
struct FormalEdit {
  enum class Action : std::uint8_t { remove, early, skip, assert_to_assume, assume_to_assert };

  Action action = Action::remove;
  /// Empty for all.
  std::set<Statement> statements = {};
  int skipped_steps = 0;

  /// Properties are chosen by these, if any are given. Assumptions have no names, so they are not.
  struct Pattern {
    /// With `*` and `?`.
    std::string label;
    /// Whether it applies in every module, or only in the top one.
    bool in_any_module = false;
  };
  std::vector<Pattern> patterns = {};
  /// Or by the file that they stand in.
  std::string file = {};
  /// Whether the labels in patterns have the instance path in front.
  bool is_flattened = false;
  /// Clocked properties are left alone.
  bool only_unclocked = false;
  Line line = {};

  bool concerns(Statement statement) const {
    return statements.empty() || statements.contains(statement);
  }
};

/// Throws InputError if its patterns choose nothing.
void apply(const FormalEdit& edit, WordModel& model, Effort& effort);

}  // namespace kavy::sby
