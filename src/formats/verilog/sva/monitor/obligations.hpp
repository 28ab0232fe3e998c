#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <utility>

#include "formats/verilog/sva/monitor/formula.hpp"
#include "formats/verilog/sva/monitor/sequences.hpp"

namespace kavy::sva {

/// A property without `not`, or what is left of one after some steps.
using ObligationId = std::uint32_t;

struct ObligationFacts {
  /// Variables whose values it needs.
  VariableSet reads = 0;
  /// Whether it must end.
  bool is_strong = false;
  /// Whether it could wait for ever.
  bool is_unbounded = false;
  /// Whether it is about every match of a sequence, rather than about some match.
  bool is_universal = false;
};

class Obligations {
 public:
  Obligations(const Attempts& attempts, Variables& variables, Terms& terms, Sequences& sequences,
              Allowance& allowance);

  ObligationId translate(const Expr& property, bool negated);
  const ObligationFacts& facts(ObligationId obligation) const { return entries_[obligation].facts; }
  /// Its formula for a step in which `known` holds, after `updates` have been made.
  Formula unfold(ObligationId obligation, const Cube& known, const Updates& updates = {});

 private:
  /// Each stands beside its dual.
  enum class Kind : std::uint8_t {
    truth,
    falsity,
    all,
    any,
    every_match,
    some_match,
    until,
    release,
    accept,
    reject
  };
  struct Obligation {
    Kind kind = Kind::truth;
    ObligationId a = 0;
    ObligationId b = 0;
    TermId sequence = kNoTerm;
    /// The tick of `until` and `release`, or the condition of `accept` and `reject`.
    NodeId condition = kNoNode;
    bool is_strong = false;

    auto operator<=>(const Obligation&) const = default;
  };
  struct Entry {
    Obligation obligation;
    ObligationFacts facts;
    std::optional<Formula> formula = {};
  };

  ObligationId add(const Obligation& obligation);
  ObligationId translate_anew(const Expr& property, bool negated);
  Formula derive(ObligationId id);
  Formula derive_matches(const Obligation& obligation);
  Formula derive_until(ObligationId id);
  Formula derive_abort(const Obligation& obligation);
  Formula test(Literal literal, const Cube& known = {}) const;
  Formula specialise(const Formula& formula, const Cube& known, const Updates& updates);

  const Attempts& attempts_;
  Variables& variables_;
  Terms& terms_;
  Sequences& sequences_;
  Allowance& allowance_;
  std::map<Obligation, ObligationId> ids_;
  std::deque<Entry> entries_;
  std::map<std::pair<const Expr*, bool>, ObligationId> translated_;
};

}  // namespace kavy::sva
