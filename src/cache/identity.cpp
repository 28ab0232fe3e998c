#include "cache/identity.hpp"

#include <algorithm>
#include <string_view>

namespace kavy::cache {
namespace {

/// std::hash differs between libraries.
Hash hash_of(std::string_view text) {
  Hash hash = text.size();
  for (const char letter : text) hash = (hash ^ static_cast<std::uint8_t>(letter)) * 0x100000001B3;
  return combine(hash, 0);
}

/// Describes each node by the logic below it, down to the nodes that have a name.
class Structure {
 public:
  /// `names` is by node, with 0 for none.
  Structure(const TransitionSystem& system, const std::vector<Hash>& names, Effort& effort)
      : system_(system), names_(names), hashes_(names) {
    // Each round looks through one more nameless latch. Those that stay alike match in order.
    constexpr int kRounds = 3;
    for (const Lit input : system.inputs) hashes_[input.var()] |= 1;
    describe_gates(effort);
    for (int round = 0; round < kRounds; ++round) {
      std::vector<std::pair<Var, Hash>> latches;
      for (const Latch& latch : system.latches) {
        if (names[latch.current.var()] == 0) latches.emplace_back(latch.current.var(), of(latch));
      }
      if (latches.empty()) break;
      for (const auto& [var, hash] : latches) hashes_[var] = hash;
      describe_gates(effort);
    }
    describe_inputs();
  }

  Hash of(Lit signal) const { return combine(hashes_[signal.var()], signal.negated() ? 1 : 0); }
  Hash of(const Latch& latch) const { return combine(of(latch.next), of(latch.reset)); }
  Hash of(const Property& property) const {
    Hash hash = combine(static_cast<Hash>(property.kind), of(property.target));
    for (const Lit signal : property.justice) hash = combine(hash, of(signal));
    return hash;
  }

 private:
  void describe_gates(Effort& effort) {
    const Aig& aig = system_.aig;
    for (Var var = 1; var < aig.size(); ++var) {
      if (aig.is_gate(var) && names_[var] == 0)
        hashes_[var] = of(aig.left(var)) + of(aig.right(var));
    }
    effort.spend(aig.size());
  }

  /// A nameless input has nothing below it, so it is known by what reads it.
  void describe_inputs() {
    const Aig& aig = system_.aig;
    std::vector<Hash> readers(aig.size());
    for (Var var = 1; var < aig.size(); ++var) {
      if (!aig.is_gate(var)) continue;
      readers[aig.left(var).var()] += of(Lit(var));
      readers[aig.right(var).var()] += of(Lit(var));
    }
    for (const Latch& latch : system_.latches) readers[latch.next.var()] += of(latch.current);
    for (const Lit input : system_.inputs) {
      if (names_[input.var()] == 0) hashes_[input.var()] = readers[input.var()];
    }
  }

  const TransitionSystem& system_;
  const std::vector<Hash>& names_;
  std::vector<Hash> hashes_;
};

/// One name for each node that has any: that of its register or port if it has one.
std::vector<Hash> node_names(const Design& design, std::unordered_map<Hash, Lit>& wires,
                             Effort& effort) {
  constexpr Hash kAlias = Hash{1} << 63;
  const Aig& aig = design.system().aig;
  std::vector<Hash> names(aig.size());
  for (const Signal& signal : design.signals()) {
    const bool is_own = signal.role == Signal::Role::input || signal.role == Signal::Role::state;
    const Hash word = hash_of(signal.name);
    for (std::size_t i = 0; i < signal.bits.size(); ++i) {
      const Lit bit = signal.bits[i];
      if (bit.is_constant()) continue;
      Hash name = combine(word, static_cast<Hash>(signal.index_of(i)));
      name = (is_own ? name & ~kAlias : name | kAlias) | 1;
      if (aig.is_gate(bit.var()) && !wires.emplace(name, bit).second) continue;
      Hash& chosen = names[bit.var()];
      if (chosen == 0 || name < chosen) chosen = name;
    }
    effort.spend(10 * signal.bits.size());
  }
  return names;
}

Hash fingerprint_of(const TransitionSystem& system, const std::vector<Hash>& names) {
  Hash hash = 0;
  const auto add = [&](std::span<const Lit> signals) {
    hash = combine(hash, signals.size());
    for (const Lit signal : signals) hash = combine(hash, signal.code());
  };
  for (Var var = 1; var < system.aig.size(); ++var) {
    const Hash operands = Hash{system.aig.left(var).code()} << 32 | system.aig.right(var).code();
    hash = combine(hash, operands ^ names[var]);
  }
  for (const Latch& latch : system.latches) add(std::array{latch.current, latch.next, latch.reset});
  add(system.constraints);
  add(system.fairness);
  for (const Property& property : system.properties) {
    hash = combine(hash, combine(static_cast<Hash>(property.kind), property.target.code()));
    add(property.justice);
  }
  return hash;
}

Sketch sketch_of(const std::array<std::vector<Hash>, 3>& sets) {
  Sketch sketch = {};
  for (std::size_t place = 0; place < sketch.size(); ++place) {
    Hash least = ~Hash{0};
    for (const Hash member : sets[place % sets.size()])
      least = std::min(least, combine(place, member));
    sketch[place] = static_cast<std::uint8_t>(least);
  }
  return sketch;
}

}  // namespace

Identity::Identity(const Design& design, Effort& effort) {
  const TransitionSystem& system = design.system();
  const std::vector<Hash> names = node_names(design, wires, effort);
  std::vector<Hash> leaf_names = names;
  for (Var var = 1; var < names.size(); ++var) {
    if (names[var] == 0 || !system.aig.is_gate(var)) continue;
    wire_names.emplace(var, names[var]);
    leaf_names[var] = 0;
  }
  // The first outlasts an edit behind a wire, and the second a wire that is added or renamed.
  const Structure to_wires(system, names, effort);
  const Structure to_leaves(system, leaf_names, effort);

  std::array<std::vector<Hash>, 3> sets;
  auto& [state_names, logic, properties] = sets;
  for (const Lit input : system.inputs) {
    directory.inputs.push_back({names[input.var()], to_wires.of(input), to_leaves.of(input)});
  }
  for (const Latch& latch : system.latches) {
    directory.latches.push_back(
        {names[latch.current.var()], to_wires.of(latch), to_leaves.of(latch)});
    state_names.push_back(to_wires.of(latch.current));
    logic.push_back(to_wires.of(latch));
  }
  for (const Property& property : system.properties) {
    directory.properties.push_back({to_wires.of(property), to_leaves.of(property),
                                    property.name.empty() ? 0 : hash_of(property.name)});
    properties.push_back(to_wires.of(property));
  }
  fingerprint = fingerprint_of(system, names);
  sketch = sketch_of(sets);
}

std::vector<std::size_t> match(std::span<const Keys> before, std::span<const Keys> now) {
  std::vector<std::size_t> places(before.size(), kUnmatched);
  std::vector<bool> is_taken(now.size());
  const auto pair_up = [&](std::size_t i, std::size_t place) {
    if (places[i] != kUnmatched || place >= now.size() || is_taken[place]) return;
    places[i] = place;
    is_taken[place] = true;
  };
  for (std::size_t key = 0; key < Keys().size(); ++key) {
    std::unordered_map<Hash, std::vector<std::size_t>> holders;
    for (std::size_t place = now.size(); place-- > 0;) {
      if (!is_taken[place] && now[place][key] != 0) holders[now[place][key]].push_back(place);
    }
    for (std::size_t i = 0; i < before.size(); ++i) {
      const auto found = holders.find(before[i][key]);
      if (places[i] != kUnmatched || found == holders.end() || found->second.empty()) continue;
      pair_up(i, found->second.back());
      found->second.pop_back();
    }
  }
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (i == 0 || places[i - 1] != kUnmatched) pair_up(i, i == 0 ? 0 : places[i - 1] + 1);
  }
  for (std::size_t i = before.size(); i-- > 0;) {
    const std::size_t next = i + 1 == before.size() ? now.size() : places[i + 1];
    if (next != kUnmatched) pair_up(i, next - 1);
  }
  return places;
}

}  // namespace kavy::cache
