#include "search/grouping.hpp"

#include <algorithm>
#include <bitset>

namespace kavy {
namespace {

/// The latches of a cone, folded into a fixed number of bits.
using Sketch = std::bitset<256>;

/// All cones at once. Each pass follows dependencies one step further back, and a few passes are
/// enough: it is the nearby latches that tell properties apart.
std::vector<Sketch> sketch_cones(const TransitionSystem& system, Effort& effort) {
  constexpr int kPasses = 8;
  const Aig& aig = system.aig;
  std::vector<Sketch> sketches(aig.size());
  for (std::size_t i = 0; i < system.latches.size(); ++i) {
    sketches[system.latches[i].current.var()].set(i * Sketch().size() / system.latches.size());
  }
  for (int pass = 0; pass < kPasses; ++pass) {
    for (const Latch& latch : system.latches)
      sketches[latch.current.var()] |= sketches[latch.next.var()];
    for (Var var = 1; var < aig.size(); ++var) {
      if (aig.is_gate(var))
        sketches[var] = sketches[aig.left(var).var()] | sketches[aig.right(var).var()];
    }
    effort.spend(aig.size());
  }
  return sketches;
}

bool are_alike(const Sketch& a, const Sketch& b) { return 2 * (a & b).count() >= (a | b).count(); }

}  // namespace

std::vector<Group> group_by_cones(const TransitionSystem& system,
                                  std::span<const std::size_t> properties, Effort& effort) {
  const std::vector<Sketch> sketches = sketch_cones(system, effort);
  const auto cone_of = [&](std::size_t property) -> const Sketch& {
    return sketches[system.properties[property].target.var()];
  };
  Group ordered(properties.begin(), properties.end());
  std::ranges::stable_sort(ordered, {},
                           [&](std::size_t property) { return cone_of(property).count(); });
  std::vector<Group> groups;
  for (const std::size_t property : ordered) {
    const auto home = std::ranges::find_if(groups, [&](const Group& group) {
      return are_alike(cone_of(group[0]), cone_of(property));
    });
    (home != groups.end() ? *home : groups.emplace_back()).push_back(property);
    effort.spend(groups.size());
  }
  return groups;
}

}  // namespace kavy
