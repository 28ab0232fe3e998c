#include "word/replay.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

namespace kavy {
namespace {

Flaw check_step(const WordModel& model, const WordRun& run, std::size_t step,
                Evaluator& evaluator) {
  for (const auto& [node, claim] : run[step]) {
    if (model.nodes[node].op != Op::state || evaluator.agrees(node, claim)) continue;
    return fmt::format("state {} cannot have the given value in step {}",
                       model.nodes[node].parameter, step);
  }
  for (std::size_t i = 0; i < model.constraints.size(); ++i) {
    if (evaluator.values()[model.constraints[i]] == 0) {
      return fmt::format("constraint {} fails in step {}", i, step);
    }
  }
  return std::nullopt;
}

/// Collects what it takes to tell whether a run ends in a fair loop.
class LoopFinder {
 public:
  LoopFinder(const WordModel& model, const WordProperty& property)
      : model_(model), recurring_(property.signals) {
    recurring_.insert(recurring_.end(), model.fairness.begin(), model.fairness.end());
    steps_to_last_.resize(recurring_.size());
  }

  void record(const std::vector<Number>& values) {
    std::vector<Number>& state = states_.emplace_back();
    for (const WordVariable& variable : model_.states) state.push_back(values[variable.node]);
    for (std::size_t i = 0; i < recurring_.size(); ++i) {
      if (values[recurring_[i]] != 0) steps_to_last_[i] = states_.size();
    }
  }

  Flaw check(Evaluator& evaluator) const {
    for (std::size_t start = 0; start < states_.size(); ++start) {
      if (!returns_to(start, evaluator)) continue;
      if (std::ranges::all_of(steps_to_last_, [&](std::size_t steps) { return steps > start; })) {
        return std::nullopt;
      }
      return "a justice or fairness signal is never true in the loop";
    }
    return "the state after the last step repeats no earlier state";
  }

 private:
  bool returns_to(std::size_t step, Evaluator& evaluator) const {
    for (std::size_t i = 0; i < model_.states.size(); ++i) {
      const NodeId next = model_.states[i].next;
      if (next == kNoNode) continue;
      if (!evaluator.equal(model_.sort(next), evaluator.values()[next], states_[step][i])) {
        return false;
      }
    }
    return true;
  }

  const WordModel& model_;
  std::vector<NodeId> recurring_;
  /// For each recurring signal, the length of the run up to where it was last true.
  std::vector<std::size_t> steps_to_last_;
  std::vector<std::vector<Number>> states_;
};

}  // namespace

Flaw replay(const WordModel& model, std::size_t property, WordRun run, std::size_t first_step,
            Effort& effort) {
  const WordProperty& claimed = model.properties[property];
  const bool liveness = claimed.kind == PropertyKind::liveness;
  Evaluator evaluator(model, run, effort);
  LoopFinder loop(model, claimed);
  for (std::size_t step = 0; step < run.size(); ++step) {
    evaluator.advance();
    if (Flaw flaw = check_step(model, run, step, evaluator)) return flaw;
    if (liveness) {
      loop.record(evaluator.values());
    } else if (step >= first_step && evaluator.values()[claimed.signals[0]] != 0) {
      return std::nullopt;
    }
  }
  if (liveness) return loop.check(evaluator);
  return fmt::format("the run does not reach {}", claimed.name);
}

}  // namespace kavy
