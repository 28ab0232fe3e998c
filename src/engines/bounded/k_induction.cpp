#include <algorithm>
#include <map>

#include "circuit/cone.hpp"
#include "engines/bounded/joint_induction.hpp"
#include "engines/engine.hpp"
#include "engines/trace/lemma.hpp"

namespace kavy {
namespace {

/// Can k good steps, from anywhere, be followed by a bad one?
class SingleStepCase {
 public:
  explicit SingleStepCase(const Job& job)
      : job_(job), step_(job.system, BackendKind::cadical, job.effort) {
    const std::vector<bool> relevant = cone_of_influence(job.system, {&job.bad, 1});
    for (const Latch& latch : job.system.latches) {
      if (relevant[latch.current.var()]) state_.push_back(latch.current);
    }
    for (const Lit lemma : job.lemmas) step_.exclude({~lemma});
    for (const Lit equality : job.equalities) step_.exclude({~equality});
  }

  int k() const { return step_.k(); }
  bool has_simple_path_constraints() const { return has_simple_path_constraints_; }

  void deepen() {
    step_.solver().require(~step_.at(job_.bad, k()));
    step_.learn_from(job_.invariants);
    step_.deepen();
  }

  bool holds(SimplePaths simple_paths) {
    const Lit bad = step_.at(job_.bad, k());
    do {
      if (simple_paths == SimplePaths::lazily) encode_states();
      if (step_.solver().solve({&bad, 1}) == Answer::unsat) return true;
    } while (simple_paths == SimplePaths::lazily && forbid_a_loop());
    return false;
  }

 private:
  void encode_states() {
    for (; encoded_steps_ <= k(); ++encoded_steps_) {
      for (const Lit latch : state_) step_.solver().encode(step_.at(latch, encoded_steps_));
    }
  }

  /// If the model visits a state twice, makes those two steps differ from now on.
  bool forbid_a_loop() {
    std::map<std::vector<bool>, int> visits;
    for (int step = 0; step <= k(); ++step) {
      std::vector<bool> values;
      for (const Lit latch : state_)
        values.push_back(step_.solver().is_true(step_.at(latch, step)));
      const auto [visit, is_new] = visits.emplace(std::move(values), step);
      if (is_new) continue;
      std::vector<Lit> differences;
      for (const Lit latch : state_) {
        const Lit before = step_.at(latch, visit->second);
        differences.push_back(step_.aig().make_xor(before, step_.at(latch, step)));
      }
      step_.solver().add_clause(differences);
      return has_simple_path_constraints_ = true;
    }
    return false;
  }

  const Job& job_;
  StepCase step_;
  std::vector<Lit> state_;
  int encoded_steps_ = 0;
  bool has_simple_path_constraints_ = false;
};

/// A proof by simple paths says that no reachable state has a short path to Bad, which takes a
/// quantifier that certificates lack. PDR eliminates it.
Finding certify_by_pdr(const Job& job, int k) {
  Job quiet = job;
  quiet.on_iteration = {};
  quiet.max_depth = kInfinity;
  Finding finding = plain_pdr(quiet);
  if (auto* convergence = std::get_if<Convergence>(&finding)) convergence->depth = k;
  return finding;
}

/// A failure in a step up to `last` that no engine has ruled out yet.
std::optional<Counterexample> base_case(const Job& job, BoundedSearch& base, int last) {
  for (int step = job.safe_depth.get() + 1; step <= last; step = job.safe_depth.get() + 1) {
    if (base.reach({&job.bad, 1}, step, step) == Answer::sat) return base.counterexample();
    job.report(step);
  }
  return std::nullopt;
}

/// A step case is of no use far beyond the depth that BMC gets to, and it can fill the memory.
bool has_outrun_base_case(const Job& job, int k) {
  constexpr std::size_t kCheapNodes = 2'000'000;
  return k / 4 > job.safe_depth.get() + 4 && k * job.system.aig.size() > kCheapNodes;
}

}  // namespace

Convergence convergence_by_induction(const TransitionSystem& system, const InvariantPool& pool,
                                     int k) {
  Proof proof(system);
  std::size_t seen = 0;
  add_lemmas(proof, system, pool.fetch(seen));
  proof.depth = k;
  return {std::move(proof), k};
}

Finding k_induction(const Job& job, SimplePaths simple_paths) {
  BoundedSearch base(job.system, job.effort, BackendKind::cadical);
  SingleStepCase step(job);
  while (step.k() <= job.max_depth) {
    if (auto run = base_case(job, base, step.k())) return std::move(*run);
    step.deepen();
    if (!step.holds(simple_paths)) continue;
    if (step.has_simple_path_constraints()) return certify_by_pdr(job, step.k());
    return convergence_by_induction(job.system, job.invariants, step.k());
  }
  return {};
}

Finding induction_beside_bmc(const Job& job) {
  JointInduction induction(job.system, job.max_depth, job.effort);
  for (const Lit lemma : job.lemmas) induction.add_lemma(lemma);
  for (const Lit equality : job.equalities) induction.add_lemma(equality);
  while (!induction.is_exhausted() && !has_outrun_base_case(job, induction.k())) {
    induction.learn_from(job.invariants);
    const JointInduction::InductiveSet set = induction.run_pass({job.bad});
    if (set.empty()) continue;
    const int k = induction.shallower(set).at(job.bad);
    BoundedSearch base(job.system, job.effort);
    if (auto run = base_case(job, base, k - 1)) return std::move(*run);
    return convergence_by_induction(job.system, job.invariants, k);
  }
  return {};
}

}  // namespace kavy
