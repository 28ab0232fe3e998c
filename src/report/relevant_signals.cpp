#include <algorithm>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include "report/readable.hpp"

namespace kavy {
namespace {

constexpr std::size_t kUnrelated = std::numeric_limits<std::size_t>::max();

/// By variable, how many latches lie between it and `roots`.
std::vector<std::size_t> distances_from(const TransitionSystem& system, std::vector<Lit> roots) {
  std::vector<const Latch*> latch_of(system.aig.size());
  for (const Latch& latch : system.latches) latch_of[latch.current.var()] = &latch;
  std::vector<std::size_t> distances(system.aig.size(), kUnrelated);
  for (std::size_t distance = 0; !roots.empty(); ++distance) {
    std::vector<Lit> pending = std::exchange(roots, {});
    while (!pending.empty()) {
      const Var var = pending.back().var();
      pending.pop_back();
      if (var == 0 || distances[var] != kUnrelated) continue;
      distances[var] = distance;
      if (system.aig.is_gate(var))
        pending.insert(pending.end(), {system.aig.left(var), system.aig.right(var)});
      if (latch_of[var] != nullptr)
        roots.insert(roots.end(), {latch_of[var]->next, latch_of[var]->reset});
    }
  }
  return distances;
}

}  // namespace

std::vector<const Signal*> relevant_signals(const Design& design, const Property& property) {
  const std::vector<std::size_t> distances = distances_from(
      design.system(),
      property.kind == PropertyKind::liveness ? property.justice : std::vector{property.target});
  const auto distance = [&](const Signal* signal) {
    std::size_t least = kUnrelated;
    for (const Lit bit : signal->bits) least = std::min(least, distances[bit.var()]);
    return least;
  };
  std::map<std::vector<Lit>, const Signal*> best_names;
  for (const Signal& signal : design.signals()) {
    if (distance(&signal) == kUnrelated) continue;
    const Signal*& best = best_names[signal.bits];
    if (best == nullptr || is_better_name(signal, *best)) best = &signal;
  }
  std::vector<const Signal*> signals;
  for (const auto& [bits, signal] : best_names) signals.push_back(signal);
  std::ranges::sort(signals, {}, [&](const Signal* signal) {
    return std::tuple(signal->name.ends_with(']'), distance(signal),
                      signal->role == Signal::Role::wire, signal);
  });
  return signals;
}

}  // namespace kavy
