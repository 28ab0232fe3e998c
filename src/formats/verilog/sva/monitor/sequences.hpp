#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "formats/verilog/sva/monitor/terms.hpp"

namespace kavy::sva {

/// Which repetitions get a counter. The others get a state for each round.
struct CountingPlan {
  /// An operator of the source, and whether this is the fixed part of its range.
  using Repetition = std::pair<const Expr*, bool>;

  std::uint32_t longest_unrolled = 0;
  std::set<Repetition> uncounted = {};
};

/// Turns sequences of the source into terms.
class Sequences {
 public:
  Sequences(const Attempts& attempts, const CountingPlan& plan, Variables& variables, Terms& terms)
      : attempts_(attempts), plan_(plan), variables_(variables), terms_(terms) {}

  /// The matches that are not empty.
  TermId term(const Expr& sequence) { return translate(sequence).steps; }
  /// The antecedent of an implication or followed-by, with the delay that `|=>` adds.
  TermId antecedent(const Expr& property);
  /// Ends at each tick that `property.range` selects; the first is number 0.
  TermId ticks_in_range(const Expr& property);
  TermId test(const Expr& where, NodeId condition);

  /// Counters for which a larger value only takes matches away.
  VariableSet monotone_counters() const { return monotone_counters_; }
  std::set<CountingPlan::Repetition> repetitions(VariableSet counters) const;

 private:
  struct Matches {
    TermId steps = kNoTerm;
    bool empty = false;
  };

  Matches translate(const Expr& sequence);
  Matches translate_anew(const Expr& sequence);
  Matches any_tick(const Expr& where);
  Matches star(TermId body);
  Matches concat(Matches a, Matches b);
  Matches intersect(Matches a, Matches b);
  Matches delay(const Expr& sequence);
  /// `last`, after so many ticks.
  Matches after_gap(const Expr& where, Range gap, Matches last);
  Matches assign(const Expr& sequence);
  Matches go_to(const Expr& sequence);
  Matches repeat(const Expr& where, Matches body, Range range);
  Matches rounds(const Expr& where, TermId body, std::uint32_t count, bool is_exact);
  /// Nothing if the repetition is to be unrolled. The counter goes up to `largest`.
  std::optional<Variable> counter_for(const Expr& where, bool is_exact, std::uint32_t count,
                                      std::uint32_t largest);

  const Attempts& attempts_;
  const CountingPlan& plan_;
  Variables& variables_;
  Terms& terms_;
  std::map<const Expr*, Matches> translated_;
  std::map<CountingPlan::Repetition, Variable> counters_;
  VariableSet monotone_counters_ = 0;
};

}  // namespace kavy::sva
