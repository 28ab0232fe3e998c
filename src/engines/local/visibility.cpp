#include "engines/local/visibility.hpp"

namespace kavy {

TransitionSystem visible_part(const TransitionSystem& system, const Visibility& visible) {
  TransitionSystem part{system.aig, system.inputs, {}, {}, {}, {}};
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    if (visible[i]) {
      part.latches.push_back(system.latches[i]);
    } else {
      part.inputs.push_back(system.latches[i].current);
    }
  }
  for (std::size_t i = 0; i < system.constraints.size(); ++i) {
    if (visible[system.latches.size() + i]) part.constraints.push_back(system.constraints[i]);
  }
  return part;
}

Proof on_whole_system(const Proof& proof, const TransitionSystem& part,
                      const TransitionSystem& system) {
  Proof whole(system);
  AigCopier leaves = whole.copier_from(system);
  std::vector<Lit> inputs;
  std::vector<Lit> latches;
  for (const Lit input : part.inputs) inputs.push_back(leaves.copy(input));
  for (const Latch& latch : part.latches) latches.push_back(leaves.copy(latch.current));
  whole.absorb(proof, inputs, latches);
  return whole;
}

}  // namespace kavy
