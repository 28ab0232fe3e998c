#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "circuit/unroller.hpp"
#include "formats/design.hpp"

namespace kavy {

/// A design's constraints, grouped as the user wrote them: all from one line are one assumption.
struct Assumptions {
  explicit Assumptions(const Design& design);

  /// For each assumption: that it holds in steps 0 to `last`. And at the end, that `own` do.
  std::vector<Lit> held_until(int last, Unroller& unroller) const;

  /// "file:line", a flag, or "constraint 3".
  std::vector<std::string> sources;
  std::vector<std::vector<Lit>> constraints;
  /// Those that model large arrays, and are none of the user's.
  std::vector<Lit> own;
};

struct Choke {
  /// The first step that no run has.
  int step = 0;
  /// A smallest set of assumptions that is enough for that, as far as the budget went.
  std::vector<std::string> sources;
};

/// Finds out by a quick search whether the assumptions end every run.
std::optional<Choke> find_choke(const Design& design, Effort& effort);

/// Assumptions under which the proof holds without the others. It holds without none of these,
/// unless `deadline` came first or the property is a liveness property.
std::vector<std::string> needed_assumptions(const Design& design, std::size_t property,
                                            const Proof& proof, Ticks deadline, Effort& effort);

}  // namespace kavy
