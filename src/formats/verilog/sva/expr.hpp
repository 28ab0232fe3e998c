#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "word/word_model.hpp"

// Sequences and properties as clause 16 of IEEE 1800 writes them. Named ones are expanded.

namespace kavy::sva {

/// `a` and `b` stand for the operands, and `c` for the condition.
enum class Form : std::uint8_t {
  // Sequences. One that stands for a property is weak.
  boolean,         ///< c
  assign,          ///< (a, assignments)
  delay,           ///< a ##[range] b, or with one operand ##[range] a
  repeat,          ///< a[*range]
  go_to,           ///< c[->range]
  nonconsecutive,  ///< c[=range]
  sequence_and,    ///< a and b
  sequence_or,     ///< a or b
  intersect,       ///< a intersect b
  within,          ///< a within b
  throughout,      ///< c throughout a
  first_match,     ///< first_match(a)
  // Properties.
  matches,         ///< weak(a), strong(a)
  negation,        ///< not a
  property_and,    ///< a and b
  property_or,     ///< a or b
  iff,             ///< a iff b
  implies,         ///< a implies b
  implication,     ///< a |-> b with the range [0:0], a |=> b with [1:1]
  followed_by,     ///< a #-# b with the range [0:0], a #=# b with [1:1]
  if_else,         ///< if (c) a, if (c) a else b
  always,          ///< always [range] a; nexttime [n] a is always [n:n] a
  eventually,      ///< eventually [range] a
  until,           ///< a until b
  until_with,      ///< a until_with b
  accept_on,       ///< accept_on (c) a
  reject_on,       ///< reject_on (c) a
  sync_accept_on,  ///< sync_accept_on (c) a
  sync_reject_on   ///< sync_reject_on (c) a
};

inline bool is_sequence(Form form) { return form <= Form::first_match; }

/// `$`
inline constexpr std::uint32_t kUnbounded = ~std::uint32_t{0};

struct Range {
  std::uint32_t least = 0;
  std::uint32_t most = 0;
};

struct LocalAssignment {
  /// The position of the variable among the assertion's locals.
  std::size_t local = 0;
  NodeId value = kNoNode;
};

struct Expr {
  Form form = Form::boolean;
  std::vector<Expr> operands = {};
  /// One bit.
  NodeId condition = kNoNode;
  Range range = {};
  /// Tells strong(), s_always, s_eventually and s_until from their weak forms.
  bool strong = false;
  /// Each sees those before it.
  std::vector<LocalAssignment> assignments = {};
  /// The position, among the assertion's clocks, of the one that governs this operator.
  std::size_t clock = 0;
};

inline Expr boolean(NodeId condition) { return {.form = Form::boolean, .condition = condition}; }

}  // namespace kavy::sva
