#include "evidence/watched_system.hpp"

namespace kavy {

WatchedSystem watched_system(const TransitionSystem& system, const Proof& proof, Effort& effort) {
  WatchedSystem watched{{system.aig, system.inputs, system.latches, system.constraints, {}, {}},
                        {}};
  TransitionSystem& circuit = watched.circuit;
  AigCopier copier(proof.aig, circuit.aig);
  for (std::size_t i = 0; i < system.inputs.size(); ++i)
    copier.bind(proof.inputs[i], system.inputs[i]);
  for (std::size_t i = 0; i < system.latches.size(); ++i)
    copier.bind(proof.latches[i], system.latches[i].current);
  for (const Latch& latch : proof.history)
    copier.bind(latch.current, circuit.add_latch(latch.reset));
  // In the proof's order, so that the earliest of equivalent gates stays the earliest.
  for (Var var = 1; var < proof.aig.size(); ++var) {
    copier.copy(Lit(var));
    effort.spend(4);
  }
  for (std::size_t i = 0; i < proof.history.size(); ++i)
    circuit.latches[system.latches.size() + i].next = copier.copy(proof.history[i].next);
  for (const Lit invariant : proof.invariants) watched.invariants.push_back(copier.copy(invariant));
  return watched;
}

}  // namespace kavy
