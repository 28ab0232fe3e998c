#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "circuit/lit.hpp"

namespace kavy {

/// The most inputs, latches and gates that a model may have in all.
inline constexpr std::size_t kMaxNodes = 100'000'000;

/// A structurally hashed and-inverter graph. A gate's number is above those of its operands, so a
/// loop over the variables visits them in topological order.
class Aig {
 public:
  Aig();

  /// The number of nodes, the constant included.
  std::size_t size() const { return nodes_.size(); }
  std::size_t gate_count() const { return gate_count_; }
  bool is_gate(Var var) const { return nodes_[var].left != kNoLit; }
  Lit left(Var gate) const { return nodes_[gate].left; }
  Lit right(Var gate) const { return nodes_[gate].right; }

  Lit make_leaf();
  Lit make_and(Lit a, Lit b);
  Lit make_or(Lit a, Lit b) { return ~make_and(~a, ~b); }
  Lit make_implies(Lit a, Lit b) { return ~make_and(a, ~b); }
  Lit make_xor(Lit a, Lit b);
  Lit make_equal(Lit a, Lit b) { return ~make_xor(a, b); }
  Lit make_ite(Lit condition, Lit then, Lit otherwise);
  Lit make_and(std::span<const Lit> operands);
  Lit make_or(std::span<const Lit> operands);

  /// What make_and would return, or kNoLit if that takes a new gate.
  Lit find_and(Lit a, Lit b) const;

  /// Marks every node that `roots` depend on, themselves included.
  std::vector<bool> cone(std::span<const Lit> roots) const;

 private:
  struct Node {
    Lit left = kNoLit;
    Lit right = kNoLit;
  };

  std::size_t slot_of(Lit left, Lit right) const;
  void grow_table();

  std::vector<Node> nodes_;
  std::vector<Var> table_;
  std::size_t gate_count_ = 0;
};

/// Copies cones from one Aig into another (or into the same one) under a substitution.
class AigCopier {
 public:
  AigCopier(const Aig& from, Aig& to);

  /// Every leaf below a copied literal must be bound first. Binding a gate cuts the copy there.
  void bind(Lit source, Lit image) { images_[source.var()] = image ^ source.negated(); }
  bool has_image(Lit source) const { return images_[source.var()] != kNoLit; }
  Lit copy(Lit source);

 private:
  Lit image(Lit source) const { return images_[source.var()] ^ source.negated(); }

  const Aig& from_;
  Aig& to_;
  std::vector<Lit> images_;
  std::vector<Var> pending_;
};

}  // namespace kavy
