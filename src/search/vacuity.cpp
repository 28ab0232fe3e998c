#include "search/vacuity.hpp"

#include "engines/bounded/bounded_search.hpp"

namespace kavy {

std::optional<std::string> vacuity_warning(const TransitionSystem& system, Effort& effort) {
  constexpr int kDeepest = 20;
  constexpr Ticks kBudget = 20 * kTicksPerMillisecond;
  if (system.constraints.empty()) return std::nullopt;
  const Ticks deadline = effort.spent() + kBudget;
  BoundedSearch bounded(system, effort);
  for (int step = 0; step <= kDeepest && effort.spent() < deadline; ++step) {
    // Step 0 is worth waiting for: there a contradiction makes every proof empty.
    if (bounded.reach({&kTrue, 1}, step, step, step == 0 ? deadline + 50 * kBudget : deadline) !=
        Answer::unsat)
      continue;
    if (step == 0)
      return "the assumptions (constraints) are contradictory: nothing can run, so every proof is "
             "vacuous";
    return "the assumptions (constraints) are contradictory from step " + std::to_string(step) +
           " on: no run gets that far, so proofs may be vacuous";
  }
  return std::nullopt;
}

}  // namespace kavy
