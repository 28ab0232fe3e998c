#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <span>
#include <vector>

#include "circuit/lit.hpp"
#include "sat/truth.hpp"
#include "support/effort.hpp"

namespace kavy {

/// A value for each variable of a circuit, mended from one query to the next. Models of successive
/// queries differ in a few variables of a hundred, and a solver need decide only those.
///
/// Each clause rests on one literal that is true, and is looked at only when that one flips.
class LastModel {
 public:
  explicit LastModel(Effort& effort) : effort_(effort) {}

  /// New variables are false.
  void resize(std::size_t variables);
  bool is_true(Lit lit) const { return is_true_[lit.code()] != 0; }

  /// `gate` is the variable that the clause helps to define from lower ones, or 0.
  void add_clause(std::span<const Lit> clause, Var gate);
  /// The variable has come into the solver's domain.
  void wake(Var var) {
    if (has_sleepers_[var] != 0) wake_sleepers(var);
  }
  /// Makes the literal true.
  void adopt(Lit lit) {
    if (!is_true(lit)) flip_to(lit);
  }

  /// Recomputes the gates that the solver has left open. Returns a clause inside the domain that is
  /// still false, or nothing. `values` is by literal, and all that it assigns must be adopted.
  std::span<const Lit> mend(const Truth* values);

 private:
  /// A place in `words_`, which has for each clause: the next in its list, its gate, its size and
  /// its literals.
  using Ref = std::uint32_t;
  static constexpr Ref kEnd = ~0U;
  static constexpr std::uint32_t kHeader = 3;

  Var gate_of(Ref ref) const { return words_[ref + 1].code(); }
  std::span<const Lit> literals(Ref ref) const {
    return {&words_[ref + kHeader], words_[ref + 2].code()};
  }

  void flip_to(Lit lit);
  void wake_sleepers(Var var);
  void release(Lit lit);
  void link(Ref ref, Lit lit);
  bool finds_support(Ref ref);
  bool sleeps(Ref ref, const Truth* values);
  void suspect(Ref ref);

  Effort& effort_;
  std::vector<Lit> words_;
  std::vector<std::uint8_t> is_true_;
  /// By literal. A true one has the clauses that rest on it. A false one has false clauses that
  /// sleep while its variable is outside the domain.
  std::vector<Ref> lists_;
  std::vector<std::uint8_t> has_sleepers_;
  /// False definitions, with the gate in the upper half. The lowest goes first, so that each gate
  /// flips once.
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> stale_;
  /// False clauses that recomputing their gate cannot mend.
  std::vector<Ref> unmet_;
};

}  // namespace kavy
