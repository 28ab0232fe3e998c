#include <map>

#include "circuit/cone.hpp"
#include "engines/bounded/bounded_search.hpp"
#include "engines/bounded/history_proof.hpp"
#include "engines/trace/encoding.hpp"
#include "engines/trace/lemma.hpp"

namespace kavy {
namespace {

/// The step case: k good steps from anywhere, within the known invariants, and then a bad one.
class StepCase {
 public:
  explicit StepCase(const Job& job)
      : job_(job),
        unroller_(job.system, Unroller::Start::anywhere, job.effort),
        solver_(unroller_.aig(), BackendKind::cadical, job.effort) {
    const std::vector<bool> relevant = cone_of_influence(job.system, {&job.bad, 1});
    for (const Latch& latch : job.system.latches) {
      if (relevant[latch.current.var()]) state_.push_back(latch.current);
    }
    constrain(0);
  }

  int k() const { return k_; }
  bool has_simple_path_constraints() const { return has_simple_path_constraints_; }

  void deepen() {
    solver_.require(~unroller_.at(job_.bad, k_));
    for (const Cube& cube : job_.invariants.fetch(invariants_seen_)) {
      for (int step = 0; step <= k_; ++step) exclude(cube, step);
      invariants_.push_back(cube);
    }
    constrain(++k_);
  }

  bool holds(SimplePaths simple_paths) {
    const Lit bad = unroller_.at(job_.bad, k_);
    do {
      if (simple_paths == SimplePaths::lazily) encode_states();
      if (solver_.solve({&bad, 1}) == Answer::unsat) return true;
    } while (simple_paths == SimplePaths::lazily && forbid_a_loop());
    return false;
  }

 private:
  void constrain(int step) {
    for (const Lit lit : job_.system.constraints) solver_.require(unroller_.at(lit, step));
    for (const Cube& cube : invariants_) exclude(cube, step);
  }

  void exclude(const Cube& cube, int step) {
    std::vector<Lit> clause;
    for (const Lit lit : cube) clause.push_back(~unroller_.at(lit, step));
    solver_.add_clause(clause);
  }

  void encode_states() {
    for (; encoded_steps_ <= k_; ++encoded_steps_) {
      for (const Lit latch : state_) solver_.encode(unroller_.at(latch, encoded_steps_));
    }
  }

  /// If the model visits a state twice, makes those two steps differ from now on.
  bool forbid_a_loop() {
    std::map<std::vector<bool>, int> visits;
    for (int step = 0; step <= k_; ++step) {
      std::vector<bool> values;
      for (const Lit latch : state_) values.push_back(solver_.is_true(unroller_.at(latch, step)));
      const auto [visit, is_new] = visits.emplace(std::move(values), step);
      if (is_new) continue;
      std::vector<Lit> differences;
      for (const Lit latch : state_) {
        differences.push_back(unroller_.aig().make_xor(unroller_.at(latch, visit->second),
                                                       unroller_.at(latch, step)));
      }
      solver_.add_clause(differences);
      return has_simple_path_constraints_ = true;
    }
    return false;
  }

  const Job& job_;
  Unroller unroller_;
  CircuitSolver solver_;
  std::vector<Lit> state_;
  std::vector<Cube> invariants_;
  std::size_t invariants_seen_ = 0;
  int k_ = 0;
  int encoded_steps_ = 0;
  bool has_simple_path_constraints_ = false;
};

/// A proof by simple paths says that no reachable state has a short path to Bad, which takes a
/// quantifier that certificates lack. PDR eliminates it.
Finding certify_by_pdr(const Job& job, int k) {
  Job quiet = job;
  quiet.on_iteration = {};
  quiet.max_depth = kInfinity;
  Finding finding =
      pdr(quiet, Encoding(job.system, job.bad, Vocabulary::latches, job.techniques, job.effort));
  if (auto* convergence = std::get_if<Convergence>(&finding)) convergence->depth = k;
  return finding;
}

}  // namespace

Finding k_induction(const Job& job, SimplePaths simple_paths) {
  BoundedSearch base(job.system, job.effort, BackendKind::cadical);
  StepCase step(job);
  while (step.k() <= job.max_depth) {
    if (job.safe_depth.get() < step.k() &&
        base.reach({&job.bad, 1}, step.k(), step.k()) == Answer::sat) {
      return base.counterexample();
    }
    job.report(step.k());
    step.deepen();
    if (!step.holds(simple_paths)) continue;
    if (step.has_simple_path_constraints()) return certify_by_pdr(job, step.k());
    return Convergence{history_proof(job, step.k()), step.k()};
  }
  return {};
}

}  // namespace kavy
