#include <algorithm>
#include <numeric>

#include "diagnosis/assumptions.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {
namespace {

using Subset = std::vector<std::size_t>;

class ChokeSearch {
 public:
  ChokeSearch(const Design& design, Effort& effort)
      : assumptions_(design),
        effort_(effort),
        unroller_(design.system(), Unroller::Start::reset, effort),
        solver_(unroller_.aig(), BackendKind::light, effort),
        all_(assumptions_.sources.size()) {
    std::iota(all_.begin(), all_.end(), 0);
  }

  std::optional<Choke> run() {
    const std::optional<int> step = first_missing_step();
    if (!step) return std::nullopt;
    // There is something to tell, so more time is well spent.
    deadline_ = effort_.spent() + 10 * kBudget;
    look_at(*step);
    Subset culprits = irreducible();
    for (std::size_t size = 1; size < culprits.size(); ++size) {
      if (Subset chosen; complete(chosen, size)) culprits = chosen;
    }
    std::ranges::sort(culprits);
    Choke choke{*step, {}};
    for (const std::size_t i : culprits) choke.sources.push_back(assumptions_.sources[i]);
    return choke;
  }

 private:
  static constexpr Ticks kBudget = 20 * kTicksPerMillisecond;

  void look_at(int step) {
    held_ = assumptions_.held_until(step, unroller_);
    for (const Lit lit : held_) solver_.encode(lit);
  }

  Answer allow_a_run(const Subset& subset) {
    if (effort_.spent() >= deadline_) return Answer::unknown;
    effort_.spend(held_.size());
    std::vector<Lit> lits = {held_.back()};
    for (const std::size_t i : subset) lits.push_back(held_[i]);
    return solver_.solve(lits, deadline_);
  }

  bool is_missing(int step) {
    look_at(step);
    return allow_a_run(all_) == Answer::unsat;
  }

  std::optional<int> first_missing_step() {
    constexpr int kDeepest = 320;
    // Step 0 is worth waiting for: there a contradiction makes every proof empty.
    deadline_ = effort_.spent() + 50 * kBudget;
    if (is_missing(0)) return 0;
    deadline_ = effort_.spent() + kBudget;
    int reached = 0;
    int missing = 1;
    while (!is_missing(missing)) {
      reached = missing;
      missing += std::max(1, missing / 2);
      if (missing > kDeepest || effort_.spent() >= deadline_) return std::nullopt;
    }
    deadline_ = effort_.spent() + 5 * kBudget;
    while (reached + 1 < missing) {
      const int middle = (reached + missing) / 2;
      (is_missing(middle) ? missing : reached) = middle;
    }
    return missing;
  }

  Subset irreducible() {
    Subset culprits = all_;
    for (const std::size_t candidate : all_) {
      Subset rest = culprits;
      if (std::erase(rest, candidate) == 0 || allow_a_run(rest) != Answer::unsat) continue;
      std::erase_if(rest, [&](std::size_t i) { return !solver_.in_core(held_[i]); });
      culprits = std::move(rest);
    }
    return culprits;
  }

  /// Adds to `chosen` until it allows no run. One of those that a run breaks has to be added.
  bool complete(Subset& chosen, std::size_t size) {
    const Answer answer = allow_a_run(chosen);
    if (answer != Answer::sat || chosen.size() == size) return answer == Answer::unsat;
    Subset broken = all_;
    std::erase_if(broken, [&](std::size_t i) { return solver_.is_true(held_[i]); });
    for (const std::size_t i : broken) {
      chosen.push_back(i);
      if (complete(chosen, size)) return true;
      chosen.pop_back();
    }
    return false;
  }

  Assumptions assumptions_;
  Effort& effort_;
  Unroller unroller_;
  CircuitSolver solver_;
  Subset all_;
  /// Assumptions::held_until() for the step in question.
  std::vector<Lit> held_;
  Ticks deadline_ = 0;
};

}  // namespace

std::optional<Choke> find_choke(const Design& design, Effort& effort) {
  if (design.system().constraints.empty()) return std::nullopt;
  return ChokeSearch(design, effort).run();
}

}  // namespace kavy
