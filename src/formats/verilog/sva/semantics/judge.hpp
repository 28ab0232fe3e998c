#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "formats/verilog/sva/semantics/satisfaction.hpp"

namespace kavy::sva {

/// Says what becomes of the attempts of an assertion in a trace.
class Judge {
 public:
  /// A sequence is followed for `laps` rounds of a loop, and for as long as its ranges ask.
  Judge(const Attempts& attempts, Trace& trace, Effort& effort, std::size_t laps = 3);

  bool begins(std::size_t step) const { return trace_.holds(attempts_.begins, step); }
  /// Whether the attempt from `first` has failed after step `last`, whatever follows.
  bool has_failed(std::size_t first, std::size_t last);
  /// Whether it has succeeded by then, whatever follows.
  bool has_succeeded(std::size_t first, std::size_t last);
  /// Whether it fails if the trace goes round its loop for ever.
  bool fails_in_loop(std::size_t first);
  /// Whether a match of the property, which is a sequence, spans just these steps.
  bool matches(std::size_t first, std::size_t last);

  /// The assignments to local variables that led to the last answer, the earliest first.
  std::vector<History> assignments() const;

 private:
  /// The letters before `end`, or before an earlier one that disables the attempt.
  std::size_t enabled_until(std::size_t first, std::size_t end) const;
  bool holds(std::size_t first, InfiniteWord word);

  const Attempts& attempts_;
  Trace& trace_;
  CorePointer property_;
  Satisfaction satisfaction_;
};

}  // namespace kavy::sva
