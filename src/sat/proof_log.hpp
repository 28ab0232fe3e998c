#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "circuit/lit.hpp"

namespace kavy {

using ClauseId = std::uint32_t;

/// Every clause that a Solver was given or has derived, with the clauses it was derived from.
class ProofLog {
 public:
  static constexpr int kDerived = -1;

  /// The log counts as full once its derivations take `room` bytes. It still accepts more.
  explicit ProofLog(std::size_t room = SIZE_MAX) : room_(room) {}

  /// The partition of the clauses that are given from now on.
  void set_partition(int partition) { partition_ = partition; }
  ClauseId add_given(std::span<const Lit> clause);

  /// Names a premise of the next derived clause.
  void use(ClauseId premise) { premises_.push_back(premise); }
  ClauseId add_derived(std::span<const Lit> clause);

  std::span<const Lit> literals(ClauseId id) const;
  int partition(ClauseId id) const { return entries_[id].partition; }
  std::size_t derived_bytes() const { return derived_bytes_; }
  bool is_full() const { return derived_bytes_ >= room_; }

  /// The clauses that `conclusion` rests on, oldest first. This is the trimmed proof.
  std::vector<ClauseId> trim(ClauseId conclusion) const;

 private:
  struct Entry {
    std::size_t literals_end;
    std::size_t premises_end;
    int partition;
  };

  ClauseId add(std::span<const Lit> clause, int partition);

  std::vector<Entry> entries_ = {{0, 0, kDerived}};
  std::vector<Lit> literals_;
  std::vector<ClauseId> premises_;
  int partition_ = 0;
  std::size_t room_;
  std::size_t derived_bytes_ = 0;
};

}  // namespace kavy
