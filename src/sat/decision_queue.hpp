#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "circuit/lit.hpp"

namespace kavy {

/// Orders the variables of one domain by how recently they took part in a conflict. Every
/// operation takes constant time per variable, and backtracking only moves a cursor.
class DecisionQueue {
 public:
  void resize(std::size_t variables) { entries_.resize(variables); }

  /// Starts over with these variables, sorted into buckets by the logarithm of their age.
  void rebuild(std::span<const Var> domain);
  /// Moves variables of the queue to its front, keeping their order. They must be assigned.
  void bump(std::vector<Var>& variables);

  std::uint32_t last_bump(Var var) const { return entries_[var].last_bump; }
  void on_unassign(Var var) { cursor_ = std::max(cursor_, entries_[var].position); }

  /// The first variable that `is_free`, or 0.
  template <class IsFree>
  Var next(IsFree is_free) {
    while (cursor_ > 0 && !is_free(order_[cursor_])) --cursor_;
    return order_[cursor_];
  }

 private:
  struct Entry {
    std::uint32_t position = 0;
    std::uint32_t last_bump = 0;
  };

  void close_gaps();

  std::vector<Entry> entries_;
  /// The front of the queue is the end of this vector. Vacated slots hold variable 0.
  std::vector<Var> order_ = {0};
  std::uint32_t cursor_ = 0;
  std::uint32_t clock_ = 1;
  std::size_t gaps_ = 0;
};

}  // namespace kavy
