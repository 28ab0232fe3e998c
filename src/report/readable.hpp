#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "evidence/proof.hpp"
#include "formats/attempt_story.hpp"
#include "formats/design.hpp"

// Evidence in the design's own names, for people to read.

namespace kavy {

/// A waveform with ten nanoseconds to a step. `story` may be null.
std::string write_vcd(const Design& design, const Counterexample& run, const AttemptStory* story);
/// The same for a counterexample to induction, marked as possibly unreachable.
std::string write_induction_vcd(const Design& design, const Counterexample& run);

/// The last steps of the few signals that are closest to the property, as a table.
std::string write_trace_table(const Design& design, std::size_t property, const Counterexample& run,
                              const AttemptStory* story);

/// The proof's invariants in Verilog's syntax, a conjunct to a line. The proof is about the
/// design's system, or about one that adds inputs and latches after the design's.
std::string write_invariant(const Design& design, const Proof& proof);

/// Those that the assertion mentions, in its order.
std::vector<const Signal*> own_signals(const Design& design, const AttemptStory& story);
/// Those in the property's cone, each by its best name. The nearest come first, and the cells of
/// memories last: there are so many of them.
std::vector<const Signal*> relevant_signals(const Design& design, const Property& property);
/// Whether `a` is the better name for the same bits: a register or port, near the top, short.
bool is_better_name(const Signal& a, const Signal& b);
/// "8'h2a" needs the digits "2a". `bits` are binary digits.
std::string hex_digits(const std::string& bits);

}  // namespace kavy
