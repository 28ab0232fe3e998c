#include "evidence/history_proof.hpp"

#include <utility>

#include "evidence/replay.hpp"
#include "evidence/watched_system.hpp"

namespace kavy {
namespace {

/// The circuit some steps ago, in the proof's Aig.
struct Moment {
  AigCopier signals;
  /// False while the run is too young to have had this moment.
  Lit exists;
};

Lit add_history_latch(Proof& proof, Lit next) {
  return proof.history.emplace_back(Latch{proof.aig.make_leaf(), next, kFalse}).current;
}

Moment present_moment(const TransitionSystem& circuit, Proof& proof) {
  Moment now{proof.copier_from(circuit), kTrue};
  for (std::size_t i = 0; i < proof.history.size(); ++i)
    now.signals.bind(circuit.latches[proof.latches.size() + i].current, proof.history[i].current);
  return now;
}

Moment moment_before(Moment& later, const Aig& aig, const std::vector<bool>& relevant,
                     Proof& proof) {
  Moment earlier{AigCopier(aig, proof.aig), add_history_latch(proof, later.exists)};
  for (Var var = 1; var < aig.size(); ++var) {
    if (relevant[var] && !aig.is_gate(var))
      earlier.signals.bind(Lit(var), add_history_latch(proof, later.signals.copy(Lit(var))));
  }
  return earlier;
}

}  // namespace

Proof history_proof(const TransitionSystem& system, std::span<const std::size_t> properties,
                    const Proof& proof, Effort& effort) {
  auto [circuit, facts] = watched_system(system, proof, effort);
  for (const std::size_t property : properties)
    facts.push_back(~system.properties[property].target);
  facts.insert(facts.end(), circuit.constraints.begin(), circuit.constraints.end());
  const std::vector<bool> relevant = sequential_cone(circuit, facts);

  Proof flat = proof;
  flat.depth = 1;
  Aig& aig = flat.aig;
  std::vector<Moment> moments;
  moments.reserve(proof.depth);
  moments.push_back(present_moment(circuit, flat));
  while (std::ssize(moments) < proof.depth) {
    Moment& later = moments.back();
    Moment& earlier = moments.emplace_back(moment_before(later, circuit.aig, relevant, flat));
    const auto claim = [&](Lit condition, Lit fact) {
      flat.invariants.push_back(aig.make_implies(condition, fact));
    };
    claim(earlier.exists, later.exists);
    for (const Lit fact : facts) claim(earlier.exists, earlier.signals.copy(fact));
    const Lit later_is_first = aig.make_and(later.exists, ~earlier.exists);
    for (const Latch& latch : circuit.latches) {
      if (!relevant[latch.current.var()]) continue;
      const Lit value = later.signals.copy(latch.current);
      claim(earlier.exists, aig.make_equal(value, earlier.signals.copy(latch.next)));
      if (!latch.has_free_reset())
        claim(later_is_first, aig.make_equal(value, later.signals.copy(latch.reset)));
    }
    effort.spend(10 * circuit.aig.size());
  }
  return flat;
}

}  // namespace kavy
