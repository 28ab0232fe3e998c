#pragma once

#include <span>
#include <vector>

#include "cache/journal.hpp"
#include "evidence/proof.hpp"

namespace kavy::cache {

/// For each node of a proof, the signal of the system with the same gates, or kNoLit.
std::vector<Lit> images_in_system(const Proof& proof, const TransitionSystem& system);

/// The history of a proof, and these signals of it. `images` are those of images_in_system().
Fragment cut_fragment(const Proof& proof, std::span<const Lit> signals,
                      std::span<const Lit> free_leaves, const std::vector<Lit>& images,
                      const Identity& identity);

/// Where the inputs, latches and properties of a journal are today.
struct Matching {
  Matching(const Directory& before, const Directory& now)
      : inputs(match(before.inputs, now.inputs)),
        latches(match(before.latches, now.latches)),
        properties(match(before.properties, now.properties)) {}

  std::vector<std::size_t> inputs;
  std::vector<std::size_t> latches;
  std::vector<std::size_t> properties;
};

/// Rebuilds fragments in a proof about today's design. A gate with a wire's name becomes what that
/// wire is today.
class Transplanter {
 public:
  Transplanter(const TransitionSystem& system, const Identity& identity, const Matching& matching,
               Proof& proof)
      : identity_(identity),
        matching_(matching),
        proof_(proof),
        from_system_(proof.copier_from(system)) {}

  /// The fragment's signals, with kNoLit for those that read something that is gone.
  std::vector<Lit> add(const Fragment& fragment, Effort& effort);
  /// Those of the last fragment.
  const std::vector<Lit>& free_leaves() const { return free_leaves_; }
  Lit from_system(Lit signal) { return from_system_.copy(signal); }

 private:
  Lit history_latch(const Fragment::History& stored);

  const Identity& identity_;
  const Matching& matching_;
  Proof& proof_;
  AigCopier from_system_;
  std::vector<Lit> free_leaves_;
};

}  // namespace kavy::cache
