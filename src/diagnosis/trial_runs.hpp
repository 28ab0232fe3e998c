#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "circuit/transition_system.hpp"
#include "support/effort.hpp"

namespace kavy {

/// Tries 64 variants of a run at once, one to a bit, on the cone of a target.
class TrialRuns {
 public:
  using Lanes = std::uint64_t;
  static constexpr std::size_t kLanes = 64;
  static constexpr int kMissed = -1;
  /// Sets the values in one step of the inputs that inputs() lists.
  using Stimulus = std::function<void(std::size_t step, std::span<Lanes> values)>;

  /// The target counts from step `first` on.
  TrialRuns(const TransitionSystem& system, Lit target, std::size_t first, Effort& effort);

  /// The positions of the inputs in the cone.
  const std::vector<std::size_t>& inputs() const { return inputs_; }

  /// For each lane, the first step that reaches the target within the constraints, or kMissed.
  std::array<int, kLanes> run(const std::vector<bool>& initial_state, std::size_t steps,
                              const Stimulus& stimulus);

  static Lanes all_if(bool value) { return value ? ~Lanes{0} : 0; }

 private:
  Lanes at(Lit lit) const { return values_[lit.var()] ^ all_if(lit.negated()); }

  const TransitionSystem& system_;
  Lit target_;
  std::size_t first_;
  Effort& effort_;
  std::vector<std::size_t> inputs_;
  std::vector<std::size_t> latches_;
  std::vector<Var> gates_;
  std::vector<Lanes> values_;
};

}  // namespace kavy
