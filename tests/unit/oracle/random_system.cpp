#include "oracle/random_system.hpp"

#include <algorithm>
#include <string>

#include "support/random.hpp"

namespace kavy::test {
namespace {

class Generator {
 public:
  Generator(std::uint64_t seed, const SystemShape& shape) : random_(seed), shape_(shape) {}

  TransitionSystem run() {
    for (std::size_t i = random_.below(3); i > 0; --i) pool_.push_back(system_.add_input());
    for (std::size_t i = 2 + random_.below(shape_.most_latches - 1); i > 0; --i) add_latch();
    for (std::size_t i = random_.below(16); i > 0; --i) add_gate();
    connect_latches();
    while (random_.below(3) == 0) system_.constraints.push_back(~aig().make_and(any(), rare(1)));
    add_properties("b", PropertyKind::safety, shape_.safety);
    add_properties("c", PropertyKind::cover, shape_.covers);
    add_properties("j", PropertyKind::liveness, shape_.liveness);
    if (shape_.liveness > 0 && random_.coin()) system_.fairness.push_back(any());
    return system_;
  }

 private:
  Aig& aig() { return system_.aig; }
  Lit any() {
    const Lit signal = pool_[random_.below(pool_.size())];
    return signal ^ random_.coin();
  }
  Lit rare(std::size_t latches) {
    Lit all = kTrue;
    for (; latches > 0; --latches) {
      const Lit latch = system_.latches[random_.below(system_.latches.size())].current;
      all = aig().make_and(all, latch ^ (random_.below(5) == 0));
    }
    return all;
  }

  void add_latch() {
    const std::size_t kind = random_.below(12);
    if (kind == 0) {
      pool_.push_back(system_.add_free_latch());
    } else if (kind == 1 && shape_.reset_functions && !pool_.empty()) {
      const Lit first = any();
      pool_.push_back(system_.add_latch(aig().make_or(first, any())));
    } else {
      pool_.push_back(system_.add_latch(kind == 2 ? kTrue : kFalse));
    }
  }

  void add_gate() {
    const Lit a = any();
    const Lit b = any();
    const Lit c = any();
    const std::size_t kind = random_.below(5);
    if (kind == 0) pool_.push_back(aig().make_xor(a, b));
    if (kind == 1) pool_.push_back(aig().make_ite(a, b, c));
    pool_.push_back(aig().make_and(a, aig().make_or(b, c)));
    if (kind == 2) pool_.push_back(aig().make_or(aig().make_and(a, b), aig().make_and(a, c)));
  }

  void connect_latches() {
    const std::size_t counter_bits = random_.below(5);
    Lit carry = random_.coin() ? kTrue : any();
    for (std::size_t i = 0; i < system_.latches.size(); ++i) {
      Latch& latch = system_.latches[i];
      if (i < counter_bits) {
        latch.next = aig().make_xor(latch.current, carry);
        carry = aig().make_and(carry, latch.current);
      } else if (i > 0 && random_.below(4) == 0) {
        latch.next = random_.coin() ? system_.latches[i - 1].next : system_.latches[i - 1].current;
      } else {
        latch.next = any();
      }
    }
  }

  void add_properties(const char* prefix, PropertyKind kind, int count) {
    for (int i = 0; i < count; ++i) {
      Property property{prefix + std::to_string(i), kind, kFalse};
      if (kind == PropertyKind::liveness) {
        for (std::size_t j = random_.below(3); j > 0; --j) property.justice.push_back(rare(2));
      } else {
        const Lit state = rare(2 + random_.below(4));
        property.target = random_.coin() ? state : aig().make_and(state, any());
      }
      system_.properties.push_back(property);
    }
  }

  Random random_;
  SystemShape shape_;
  TransitionSystem system_;
  std::vector<Lit> pool_;
};

class Tangler {
 public:
  explicit Tangler(std::uint64_t seed) : random_(seed) {}

  TransitionSystem run(int properties) {
    for (std::size_t i = random_.below(4); i > 0; --i) pool_.push_back(system_.add_input());
    for (std::size_t i = 1 + random_.below(4); i > 0; --i) {
      const std::size_t kind = random_.below(6);
      pool_.push_back(kind == 0 ? system_.add_free_latch()
                                : system_.add_latch(kFalse ^ (kind == 1)));
    }
    for (std::size_t i = 2 + random_.below(14); i > 0; --i) add_gate();
    for (Latch& latch : system_.latches) latch.next = any();
    for (std::size_t i = random_.below(4); i > 0; --i)
      system_.constraints.push_back(~conjunction());
    for (int i = 0; i < properties; ++i) {
      const Lit latch = system_.latches[random_.below(system_.latches.size())].current;
      const Lit target = system_.aig.make_and(latch, any());
      system_.properties.push_back({"b" + std::to_string(i), PropertyKind::safety, target});
    }
    return system_;
  }

 private:
  /// Recent gates are the likeliest, which makes cones deep and operands repeat.
  Lit any() {
    if (random_.below(30) == 0) return kFalse ^ random_.coin();
    const std::size_t reach =
        random_.coin() ? std::min<std::size_t>(3, pool_.size()) : pool_.size();
    const Lit signal = pool_[pool_.size() - 1 - random_.below(reach)];
    return signal ^ random_.coin();
  }

  /// Hashing sees two operands at a time, so it misses a contradiction between the first and last.
  Lit conjunction() {
    Lit all = any();
    for (std::size_t i = 1 + random_.below(3); i > 0; --i) all = system_.aig.make_and(all, any());
    return all;
  }

  void add_gate() {
    const Lit a = any();
    const Lit b = any();
    const Lit c = any();
    Aig& aig = system_.aig;
    const Lit taken = aig.make_and(a, b);
    pool_.push_back(random_.coin() ? conjunction() : aig.make_or(taken, aig.make_and(~a, c)));
  }

  Random random_;
  TransitionSystem system_;
  std::vector<Lit> pool_;
};

}  // namespace

TransitionSystem tangled_system(std::uint64_t seed, int properties) {
  return Tangler(seed).run(properties);
}

TransitionSystem random_system(std::uint64_t seed, const SystemShape& shape) {
  return Generator(seed, shape).run();
}

}  // namespace kavy::test
