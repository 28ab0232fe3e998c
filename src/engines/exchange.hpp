#pragma once

#include <atomic>
#include <mutex>
#include <span>
#include <vector>

#include "evidence/proof.hpp"

namespace kavy {

/// A conjunction of literals.
using Cube = std::vector<Lit>;

/// Sets of states that are proved unreachable in one system, as cubes over its signals. Whatever
/// the property, the negations of those published so far are inductive together, given the
/// properties that are proved.
class InvariantPool {
 public:
  /// The cubes may lean on each other and on those already here.
  void publish(std::span<const Cube> cubes);
  /// Those after the first `seen`, which is then brought up to date.
  std::vector<Cube> fetch(std::size_t& seen) const;

 private:
  mutable std::mutex mutex_;
  std::vector<Cube> cubes_;
};

/// The last step that any engine has shown free of failures.
class SafeDepth {
 public:
  int get() const { return depth_; }
  /// True if that is news.
  bool raise(int depth) {
    int known = depth_;
    while (known < depth && !depth_.compare_exchange_weak(known, depth)) {
    }
    return known < depth;
  }

 private:
  std::atomic<int> depth_ = -1;
};

/// Makes the negation of each cube an invariant of the proof.
void add_lemmas(Proof& proof, const TransitionSystem& system, std::span<const Cube> cubes);

}  // namespace kavy
