#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "circuit/transition_system.hpp"
#include "evidence/counterexample.hpp"
#include "support/effort.hpp"

namespace kavy {

/// The values of some signals in every step of a run.
class RunValues {
 public:
  RunValues(const TransitionSystem& system, const Counterexample& run,
            const std::vector<Lit>& watched, Effort& effort);

  std::size_t steps() const { return values_.size(); }
  /// Binary digits, the most significant first. `bits` must be watched.
  std::string digits(std::span<const Lit> bits, std::size_t step) const;

 private:
  /// By variable, its place in each of `values_`.
  std::vector<Var> places_;
  std::vector<std::vector<bool>> values_;
};

}  // namespace kavy
