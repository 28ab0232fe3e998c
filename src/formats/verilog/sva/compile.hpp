#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "formats/verilog/steps.hpp"
#include "formats/verilog/sva/assertion.hpp"
#include "formats/verilog/sva/attempts.hpp"
#include "word/builder.hpp"

namespace kavy::sva {

/// Builds the assertion's monitor. An assumption adds its constraint and fairness to the model.
/// Any other gives a property, for the caller to name and add; whether that is safety or liveness
/// shows only here. `running` is false during `--reset`. Throws InputError.
std::optional<WordProperty> compile(const Assertion& assertion, WordBuilder& words, Steps& steps,
                                    NodeId running);

struct MonitorShape {
  /// A longer repetition gets a counter, unless two threads would need it at once.
  std::uint32_t longest_unrolled = 16;
  /// An assertion is watched in all its attempts at once, with no free input, if that takes no
  /// more states than this.
  std::size_t most_deterministic_states = 1024;
  std::size_t most_states = 20'000;
};

std::optional<WordProperty> compile(Attempts attempts, WordBuilder& words,
                                    const MonitorShape& shape = {});

/// True in the steps where the sequence `attempts.property` ends a match, whenever that began.
NodeId compile_end_points(const Attempts& attempts, WordBuilder& words,
                          const MonitorShape& shape = {});

}  // namespace kavy::sva
