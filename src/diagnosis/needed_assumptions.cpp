#include <algorithm>
#include <numeric>

#include "diagnosis/assumptions.hpp"
#include "evidence/watched_system.hpp"
#include "formats/word_design.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {
namespace {

using Subset = std::vector<std::size_t>;

Subset all_of(std::size_t count) {
  Subset all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// Takes assumptions away one by one, and with each the facts that are no longer inductive. The
/// first of the invariants is the property.
class Weakening {
 public:
  Weakening(const WatchedSystem& watched, const Assumptions& assumptions, int depth, Ticks deadline,
            Effort& effort)
      : watched_(watched),
        assumptions_(assumptions),
        depth_(depth),
        deadline_(deadline),
        effort_(effort),
        base_(watched.circuit, Unroller::Start::reset, effort),
        step_(watched.circuit, Unroller::Start::anywhere, effort) {}

  /// Shrinks `needed` as it goes, so an interruption loses nothing.
  void run(Subset& needed) {
    Subset facts = all_of(watched_.invariants.size());
    for (const std::size_t candidate : Subset(needed)) {
      Subset rest = needed;
      if (std::erase(rest, candidate) == 0) continue;
      Subset surviving = facts;
      if (!proves(rest, surviving)) continue;
      std::erase_if(rest, [&](std::size_t i) { return !was_used_[i]; });
      needed = std::move(rest);
      facts = std::move(surviving);
    }
  }

 private:
  struct Unrolling {
    Unrolling(const TransitionSystem& system, Unroller::Start start, Effort& effort)
        : unroller(system, start, effort), solver(unroller.aig(), BackendKind::light, effort) {}

    Unroller unroller;
    CircuitSolver solver;
  };

  bool proves(const Subset& assumed, Subset& facts) {
    was_used_.assign(assumptions_.sources.size(), false);
    for (int step = 0; step < depth_; ++step) {
      if (!keep_what_follows(base_, step, assumed, facts)) return false;
    }
    return keep_what_follows(step_, depth_, assumed, facts);
  }

  /// Drops facts until the others, in the steps before `last`, imply themselves in that step.
  /// False if the property goes, or time runs out.
  bool keep_what_follows(Unrolling& unrolling, int last, const Subset& assumed, Subset& facts) {
    Unroller& unroller = unrolling.unroller;
    CircuitSolver& solver = unrolling.solver;
    const auto fact_at = [&](std::size_t i, int step) {
      return unroller.at(watched_.invariants[i], step);
    };
    while (effort_.spent() < deadline_) {
      effort_.spend(facts.size() * (last + 1) + assumptions_.sources.size());
      const std::vector<Lit> held = assumptions_.held_until(last, unroller);
      std::vector<Lit> premises = {held.back()};
      std::vector<Lit> conclusions;
      for (const std::size_t i : facts) {
        for (int step = 0; step < last; ++step) premises.push_back(fact_at(i, step));
        solver.encode(conclusions.emplace_back(fact_at(i, last)));
      }
      for (const std::size_t i : assumed) premises.push_back(held[i]);
      premises.push_back(~unroller.aig().make_and(conclusions));
      const Answer answer = solver.solve(premises, deadline_);
      if (answer == Answer::unknown) return false;
      if (answer == Answer::unsat) {
        for (const std::size_t i : assumed) was_used_[i] = was_used_[i] || solver.in_core(held[i]);
        return true;
      }
      if (!solver.is_true(conclusions.front())) return false;
      std::erase_if(facts, [&](std::size_t i) { return !solver.is_true(fact_at(i, last)); });
    }
    return false;
  }

  const WatchedSystem& watched_;
  const Assumptions& assumptions_;
  int depth_;
  Ticks deadline_;
  Effort& effort_;
  Unrolling base_;
  Unrolling step_;
  /// By assumption, in the last call of proves().
  std::vector<bool> was_used_;
};

std::vector<std::string> with_fairness(std::vector<std::string> sources, const Design& design) {
  const bool has_words = blasted_model_of(design) != nullptr;
  for (std::size_t i = 0; !has_words && i < design.system().fairness.size(); ++i)
    sources.push_back("fairness " + std::to_string(i));
  if (!has_words) return sources;
  for (const std::string& source : word_model_of(design).fairness_sources) {
    if (!source.empty() && std::ranges::count(sources, source) == 0) sources.push_back(source);
  }
  return sources;
}

}  // namespace

std::vector<std::string> needed_assumptions(const Design& design, std::size_t property,
                                            const Proof& proof, Ticks deadline, Effort& effort) {
  const TransitionSystem& system = design.system();
  const Assumptions assumptions(design);
  if (system.properties[property].kind == PropertyKind::liveness)
    return with_fairness(assumptions.sources, design);
  Subset needed = all_of(assumptions.sources.size());
  const Ticks setting_up = system.aig.size() + 4 * proof.aig.size();
  try {
    if (!needed.empty() && effort.spent() + setting_up < deadline) {
      effort.spend(system.aig.size());
      WatchedSystem watched = watched_system(system, proof, effort);
      watched.invariants.insert(watched.invariants.begin(), ~system.properties[property].target);
      Weakening(watched, assumptions, proof.depth, deadline, effort).run(needed);
    }
  } catch (const Interrupted&) {
    // Naming too many is safe.
  }
  std::vector<std::string> sources;
  for (const std::size_t i : needed) sources.push_back(assumptions.sources[i]);
  return sources;
}

}  // namespace kavy
