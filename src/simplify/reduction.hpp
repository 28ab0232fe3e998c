#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "evidence/checked_proof.hpp"
#include "support/effort.hpp"

namespace kavy {

/// For each node, a lower literal that may take its place, or kNoLit.
using Merges = std::vector<Lit>;

/// A smaller system that stands for an original one, and the way back for its evidence.
/// Its inputs and latches are numbered before its gates, and it has no reset functions.
class Reduction {
 public:
  /// Keeps the given safety or cover properties, in that order, and all the logic. The
  /// invariants of `known`, a proof of depth 1, join what the passes assume.
  Reduction(const TransitionSystem& original, std::span<const std::size_t> properties,
            Effort& effort, const Proof* known = nullptr);

  const TransitionSystem& system() const { return system_; }
  /// Signals of `system()` that are true in every run: each says that a merged gate equals what has
  /// taken its place. Induction needs them, since an assertion that said so is now a constant.
  std::span<const Lit> equalities() const { return equalities_; }
  /// The known invariants that are about `system()`, as its signals.
  const std::vector<Lit>& known() const { return known_; }
  /// A signal that is true when the target of any of these properties of `system()` is.
  Lit any_target(std::span<const std::size_t> properties);

  /// Drops what neither the properties nor the constraints depend on.
  void cut_to_cone(Effort& effort);
  /// Merges nodes that are equal in every state.
  void merge_equal(const Merges& merges, Effort& effort);
  /// Merges nodes whose equalities are inductive together. Proofs will carry those.
  void merge_invariant(const Merges& merges, Effort& effort);

  Counterexample lift(const Counterexample& run, Effort& effort) const;
  Proof lift(const Proof& proof) const;
  /// For each latch of the original: whether it is one of the marked latches of `system()`.
  std::vector<bool> lift(const std::vector<bool>& latches) const;
  /// A proof about the original, with what the passes have assumed as its proposals.
  CheckedProof start_proof() const { return {original_, facts_}; }
  /// Proposes the invariants of `proof` to one that start_proof() has begun.
  void propose(const Proof& proof, CheckedProof& to) const {
    to.propose(proof, input_origins_, latch_origins_);
  }

 private:
  void constrain_reset_functions();
  void add_known(const Proof& known);
  void rebuild(const std::vector<bool>& kept, const Merges& merges, Effort& effort,
               bool keeps_equalities = false);

  const TransitionSystem& original_;
  TransitionSystem system_;
  std::vector<Lit> equalities_;
  std::vector<Lit> known_;
  /// What the passes have assumed, as a proof about the original.
  Proof facts_;
  /// The leaf of `facts_` that each input and latch of `system_` stands for.
  std::vector<Lit> input_origins_;
  std::vector<Lit> latch_origins_;
};

}  // namespace kavy
