#include "search/explanation.hpp"

#include <stdexcept>
#include <utility>
#include <vector>

#include "engines/bounded/step_case.hpp"
#include "evidence/checker.hpp"

namespace kavy {
namespace {

using Properties = std::vector<std::size_t>;

class Explainer {
 public:
  Explainer(const TransitionSystem& system, std::span<const std::size_t> proved,
            std::vector<InductionTrace>& traces, Effort& effort)
      : system_(system),
        traces_(traces),
        effort_(effort),
        step_(system, BackendKind::cadical, effort) {
    for (const std::size_t property : proved) step_.exclude({target(property)});
  }

  /// Drops assertions as joint induction does. The first to go are the cause.
  void explain_at(int k, Properties assumed) {
    while (step_.k() < k) step_.deepen();
    found_at_k_ = 0;
    for (const std::size_t property : assumed) step_.solver().encode(last(property));
    for (std::size_t before = 0; before != assumed.size();) {
      before = assumed.size();
      assumed = without_breakable(assumed);
    }
  }

 private:
  Lit target(std::size_t property) const { return system_.properties[property].target; }
  Lit last(std::size_t property) { return step_.at(target(property), step_.k()); }

  /// Reports each one that can fail after k steps in which all hold, and returns the others.
  Properties without_breakable(Properties rest) {
    std::vector<Lit> assumptions;
    for (const std::size_t property : rest) assumptions.push_back(step_.avoids(target(property)));
    for (assumptions.emplace_back(); !rest.empty();) {
      assumptions.back() = kFalse;
      for (const std::size_t property : rest)
        assumptions.back() = step_.aig().make_or(assumptions.back(), last(property));
      if (step_.solver().solve(assumptions) != Answer::sat) break;
      const Counterexample run = step_.run();
      std::erase_if(rest, [&](std::size_t property) {
        if (!step_.solver().is_true(last(property))) return false;
        if (const Flaw flaw = check_induction_trace(system_, property, run, effort_))
          throw std::logic_error("a counterexample to induction failed its check: " + *flaw);
        std::erase_if(traces_, [&](const InductionTrace& old) { return old.property == property; });
        traces_.insert(traces_.begin() + found_at_k_++, {property, run});
        return true;
      });
    }
    return rest;
  }

  const TransitionSystem& system_;
  std::vector<InductionTrace>& traces_;
  std::ptrdiff_t found_at_k_ = 0;
  Effort& effort_;
  StepCase step_;
};

}  // namespace

std::vector<InductionTrace> explain_undecided(const TransitionSystem& system,
                                              std::span<const std::size_t> undecided,
                                              std::span<const std::size_t> proved, Effort& effort) {
  std::vector<InductionTrace> traces;
  try {
    Explainer explainer(system, proved, traces, effort);
    for (const int k : {1, 4, 12}) explainer.explain_at(k, {undecided.begin(), undecided.end()});
  } catch (const Interrupted&) {
    // The shorter runs will do.
  }
  return traces;
}

}  // namespace kavy
