#include "cache/fragment.hpp"

namespace kavy::cache {
namespace {

Lit image_of(const std::vector<Lit>& images, Lit signal) {
  const Lit image = images[signal.var()];
  return image == kNoLit ? kNoLit : image ^ signal.negated();
}

}  // namespace

std::vector<Lit> images_in_system(const Proof& proof, const TransitionSystem& system) {
  std::vector<Lit> images(proof.aig.size(), kNoLit);
  images[0] = kFalse;
  for (std::size_t i = 0; i < proof.inputs.size(); ++i)
    images[proof.inputs[i].var()] = system.inputs[i];
  for (std::size_t i = 0; i < proof.latches.size(); ++i)
    images[proof.latches[i].var()] = system.latches[i].current;
  for (Var var = 1; var < images.size(); ++var) {
    if (!proof.aig.is_gate(var)) continue;
    const Lit left = image_of(images, proof.aig.left(var));
    const Lit right = image_of(images, proof.aig.right(var));
    if (left != kNoLit && right != kNoLit) images[var] = system.aig.find_and(left, right);
  }
  return images;
}

Fragment cut_fragment(const Proof& proof, std::span<const Lit> signals,
                      std::span<const Lit> free_leaves, const std::vector<Lit>& images,
                      const Identity& identity) {
  std::vector<Lit> numbers(proof.aig.size(), kFalse);
  Var count = 0;
  const auto number = [&](Lit node) { numbers[node.var()] = Lit(++count); };
  std::vector<Lit> roots(signals.begin(), signals.end());
  for (const Lit input : proof.inputs) number(input);
  for (const Lit latch : proof.latches) number(latch);
  for (const Latch& latch : proof.history) {
    number(latch.current);
    roots.push_back(latch.next);
  }
  for (const Lit leaf : free_leaves) number(leaf);

  Fragment fragment;
  fragment.free_leaves = free_leaves.size();
  const std::vector<bool> needed = proof.aig.cone(roots);
  for (Var var = 1; var < proof.aig.size(); ++var) {
    if (!needed[var] || !proof.aig.is_gate(var)) continue;
    number(Lit(var));
    Fragment::Gate gate{image_of(numbers, proof.aig.left(var)),
                        image_of(numbers, proof.aig.right(var))};
    if (const auto name = identity.wire_names.find(images[var].var());
        name != identity.wire_names.end()) {
      gate.wire = name->second;
      gate.is_inverted = identity.wires.at(gate.wire) != images[var];
    }
    fragment.gates.push_back(gate);
  }
  for (const Latch& latch : proof.history)
    fragment.history.push_back({image_of(numbers, latch.next), latch.reset == kTrue});
  for (const Lit signal : signals) fragment.signals.push_back(image_of(numbers, signal));
  return fragment;
}

/// The latch that marks step 0 comes with each layer, and must be one and the same in all.
Lit Transplanter::history_latch(const Fragment::History& stored) {
  const Lit reset = kFalse ^ stored.reset;
  for (std::size_t i = 0; stored.next.is_constant() && i < proof_.history.size(); ++i) {
    const Latch& latch = proof_.history[i];
    if (latch.next == stored.next && latch.reset == reset) return latch.current;
  }
  const Lit leaf = proof_.aig.make_leaf();
  proof_.history.push_back({leaf, stored.next.is_constant() ? stored.next : leaf, reset});
  return leaf;
}

std::vector<Lit> Transplanter::add(const Fragment& fragment, Effort& effort) {
  std::vector<Lit> nodes = {kFalse};
  for (const std::size_t place : matching_.inputs)
    nodes.push_back(place == kUnmatched ? kNoLit : proof_.inputs[place]);
  for (const std::size_t place : matching_.latches)
    nodes.push_back(place == kUnmatched ? kNoLit : proof_.latches[place]);
  std::vector<std::pair<std::size_t, Lit>> unconnected;
  for (const Fragment::History& latch : fragment.history) {
    nodes.push_back(history_latch(latch));
    if (!latch.next.is_constant()) unconnected.emplace_back(proof_.history.size() - 1, latch.next);
  }
  free_leaves_.resize(fragment.free_leaves);
  for (Lit& leaf : free_leaves_) nodes.push_back(leaf = proof_.aig.make_leaf());
  effort.spend(nodes.size());

  for (const Fragment::Gate& gate : fragment.gates) {
    const Lit left = image_of(nodes, gate.left);
    const Lit right = image_of(nodes, gate.right);
    if (const auto wire = identity_.wires.find(gate.wire); wire != identity_.wires.end()) {
      nodes.push_back(from_system(wire->second) ^ gate.is_inverted);
    } else {
      const bool is_lost = left == kNoLit || right == kNoLit;
      nodes.push_back(is_lost ? kNoLit : proof_.aig.make_and(left, right));
    }
    effort.spend(4);
  }
  for (const auto& [latch, next] : unconnected) {
    if (image_of(nodes, next) != kNoLit) proof_.history[latch].next = image_of(nodes, next);
  }
  std::vector<Lit> signals;
  for (const Lit signal : fragment.signals) signals.push_back(image_of(nodes, signal));
  return signals;
}

}  // namespace kavy::cache
