#include "engines/bounded/history_proof.hpp"

#include "circuit/cone.hpp"

namespace kavy {
namespace {

/// The system some steps ago, in the proof's Aig.
struct Moment {
  AigCopier signals;
  /// False while the run is too young to have had this moment.
  Lit exists;
};

Lit add_history_latch(Proof& proof, Lit next) {
  return proof.history.emplace_back(Latch{proof.aig.make_leaf(), next, kFalse}).current;
}

Moment moment_before(Moment& later, const TransitionSystem& system, std::span<const Lit> leaves,
                     Proof& proof) {
  Moment earlier{AigCopier(system.aig, proof.aig), add_history_latch(proof, later.exists)};
  for (const Lit leaf : leaves)
    earlier.signals.bind(leaf, add_history_latch(proof, later.signals.copy(leaf)));
  return earlier;
}

}  // namespace

Proof history_proof(const Job& job, int k) {
  const TransitionSystem& system = job.system;
  Proof proof(system);
  std::size_t seen = 0;
  std::vector<Cube> lemmas = job.invariants.fetch(seen);
  add_lemmas(proof, system, lemmas);

  std::vector<Lit> roots = {job.bad};
  for (const Cube& cube : lemmas) roots.insert(roots.end(), cube.begin(), cube.end());
  const std::vector<bool> relevant = cone_of_influence(system, roots);
  std::vector<Lit> leaves;
  for (Var var = 1; var < system.aig.size(); ++var) {
    if (relevant[var] && !system.aig.is_gate(var)) leaves.emplace_back(var);
  }

  Aig& aig = proof.aig;
  std::vector<Moment> moments;
  moments.reserve(k);
  moments.push_back({proof.copier_from(system), kTrue});
  while (std::ssize(moments) < k) {
    Moment& later = moments.back();
    Moment& earlier = moments.emplace_back(moment_before(later, system, leaves, proof));
    const auto claim = [&](Lit fact) {
      proof.invariants.push_back(aig.make_implies(earlier.exists, fact));
    };
    claim(later.exists);
    claim(~earlier.signals.copy(job.bad));
    for (const Lit constraint : system.constraints) claim(earlier.signals.copy(constraint));
    for (const Cube& cube : lemmas) {
      Lit inside = kTrue;
      for (const Lit lit : cube) inside = aig.make_and(inside, earlier.signals.copy(lit));
      claim(~inside);
    }
    const Lit later_is_first = aig.make_and(later.exists, ~earlier.exists);
    for (const Latch& latch : system.latches) {
      if (!relevant[latch.current.var()]) continue;
      const Lit value = later.signals.copy(latch.current);
      claim(aig.make_equal(value, earlier.signals.copy(latch.next)));
      if (latch.has_free_reset()) continue;
      proof.invariants.push_back(
          aig.make_implies(later_is_first, aig.make_equal(value, latch.reset)));
    }
    job.effort.spend(10 * system.aig.size());
  }
  return proof;
}

}  // namespace kavy
