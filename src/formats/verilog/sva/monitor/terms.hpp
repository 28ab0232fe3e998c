#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "formats/verilog/sva/attempts.hpp"
#include "formats/verilog/sva/monitor/refusal.hpp"
#include "formats/verilog/sva/monitor/variables.hpp"

namespace kavy::sva {

/// A sequence, or what is left of one after some steps. It has no empty match, and it would match
/// if from now on every condition held. Equal terms have equal ids.
using TermId = std::uint32_t;
/// Matches nothing. As the rest of a move: the match ends here.
inline constexpr TermId kNoTerm = ~TermId{0};

/// One way for a term to take one step.
struct Move {
  Cube guard;
  Updates updates;
  TermId rest = kNoTerm;

  auto operator<=>(const Move&) const = default;
};

struct TermFacts {
  /// Variables that it may read before it writes them.
  VariableSet reads = 0;
  VariableSet always_writes = 0;
  VariableSet may_write = 0;
  /// Whether it can go on for ever.
  bool is_unbounded = false;
};

/// Builds terms, and finds their moves (Antimirov's partial derivatives). A constructor gives
/// kNoTerm where nothing can match.
class Terms {
 public:
  Terms(Variables& variables, Allowance& allowance)
      : variables_(variables), allowance_(allowance) {}

  /// Waits for a tick, at which the condition must hold.
  TermId test(Ticking clock, NodeId condition);
  /// Takes one step, whatever the clock does.
  TermId update(const Updates& updates);
  /// `a ##1 b`, and if `b_is_optional` also `a`.
  TermId then(TermId a, TermId b, bool b_is_optional);
  /// `a ##0 b`
  TermId fuse(TermId a, TermId b);
  TermId choice(const std::vector<TermId>& options);
  TermId intersect(TermId a, TermId b);
  /// `a and b`
  TermId both(TermId a, TermId b);
  TermId first_match(TermId a);
  /// With a term for each round. `range.least` is not 0.
  TermId repeat(TermId body, Range range);
  /// `body[*rounds]`, or `body[*1:rounds]`, with a counter.
  TermId count(TermId body, Variable counter, std::uint32_t rounds, bool is_exact);

  /// `last`, after up to `longest` matches of `tick`. One term serves the whole wait.
  TermId window(TermId tick, TermId last, Variable counter, std::uint32_t longest);

  const TermFacts& facts(TermId term) const { return entries_[term].facts; }
  const std::vector<Move>& moves(TermId term);
  /// Counters that two threads under one first_match need at once.
  VariableSet crowded_counters() const { return crowded_counters_; }

 private:
  enum class Kind : std::uint8_t {
    test,
    update,
    then,
    fuse,
    choice,
    intersect,
    both,
    first_match,
    repeat,
    loop,
    window
  };
  struct Term {
    Kind kind = Kind::test;
    /// For a loop: the rest of this round, and the body. For a window: the tick, and what
    /// follows.
    std::vector<TermId> parts = {};
    std::uint32_t least = 1;
    std::uint32_t most = 1;
    NodeId tick = kNoNode;
    NodeId condition = kNoNode;
    Variable counter = 0;
    Updates updates = {};

    auto operator<=>(const Term&) const = default;
  };
  struct Entry {
    const Term* term = nullptr;
    TermFacts facts;
    std::optional<std::vector<Move>> moves = {};
  };
  using Moves = std::vector<Move>;

  TermId add(Term term, const TermFacts& facts);
  TermFacts in_series(TermId a, TermId b, bool b_is_optional) const;
  TermId in_parallel(Kind kind, TermId a, TermId b);
  TermId loop(Term like, TermId rest_of_round);
  TermId with_counter_cleared(Variable counter, TermId term);
  /// The term without the clearing of counters that it starts with, which is added to `updates`.
  TermId hoist_clearing(TermId id, Updates& updates);

  Moves derive(const Term& term);
  Moves derive_test(const Term& term);
  Moves derive_then(TermId a, TermId b, bool b_is_optional);
  Moves derive_fuse(TermId a, TermId b);
  Moves derive_parallel(const Term& term);
  Moves derive_loop(const Term& term);
  Moves derive_window(const Term& term);
  /// Whether the counter has this value, and its increment.
  std::pair<Literal, Updates> counting(Variable counter, std::uint32_t value);
  void split_first_match(const Moves& candidates, Cube known, Moves& result);
  Move join_threads(const Moves& threads, const Cube& guard);
  /// Appends `first` and then `second` within one step, if that is possible.
  void chain(const Move& first, const Move& second, Moves& result);
  Moves merged(Moves all);

  Variables& variables_;
  Allowance& allowance_;
  std::map<Term, TermId> ids_;
  std::deque<Entry> entries_;
  VariableSet crowded_counters_ = 0;
};

}  // namespace kavy::sva
