#include "simplify/simplify.hpp"

#include <algorithm>

#include "simplify/constants.hpp"
#include "simplify/equivalences.hpp"

namespace kavy {
namespace {

constexpr Ticks kLatchMilliseconds = 600;
constexpr Ticks kGateMilliseconds = 300;

/// In proportion to a small circuit, and then growing only slowly with its size.
Ticks budget_for(const TransitionSystem& system, Ticks milliseconds) {
  constexpr Ticks kMostPerNode = 10'000;
  constexpr Ticks kLeastPerNode = 30;
  const Ticks size = system.aig.size() + 100;
  return std::min(size * kMostPerNode, milliseconds * kTicksPerMillisecond + size * kLeastPerNode);
}

}  // namespace

void simplify_quickly(Reduction& reduction, const Techniques& techniques, Effort& effort) {
  reduction.cut_to_cone(effort);
  if (techniques.has(Technique::constants)) {
    reduction.merge_invariant(constant_latches(reduction.system(), effort), effort);
  }
}

void simplify_thoroughly(Reduction& reduction, const Techniques& techniques, Effort& effort) {
  const TransitionSystem& system = reduction.system();
  if (techniques.has(Technique::latch_correspondence)) {
    reduction.merge_invariant(
        corresponding_nodes(system, Nodes::latches, budget_for(system, kLatchMilliseconds), effort),
        effort);
  }
  if (techniques.has(Technique::sweeping)) {
    reduction.merge_equal(equal_nodes(system, budget_for(system, kGateMilliseconds), effort),
                          effort);
  }
  // This pass is all or nothing, and needs several rounds over every node.
  constexpr Ticks kLeastTicksPerNode = 1000;
  if (techniques.has(Technique::signal_correspondence) &&
      budget_for(system, kGateMilliseconds) >= kLeastTicksPerNode * system.aig.size()) {
    reduction.merge_invariant(
        corresponding_nodes(system, Nodes::all, budget_for(system, kGateMilliseconds), effort),
        effort);
  }
}

}  // namespace kavy
