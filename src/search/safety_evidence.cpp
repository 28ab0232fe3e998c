// How a SafetyCampaign turns findings into outcomes: lifted, checked, and only then reported.
#include <stdexcept>

#include "circuit/simulator.hpp"
#include "engines/bounded/bounded_search.hpp"
#include "evidence/checker.hpp"
#include "search/safety_campaign.hpp"

namespace kavy {
namespace {

/// For each of these properties, the first step of the run that reaches its target, or -1.
std::vector<int> first_hits(const TransitionSystem& system, const Group& group,
                            const Counterexample& run, Effort& effort) {
  Simulator simulator(system, 1, effort);
  std::vector<bool> state = run.initial_state;
  std::vector<int> hits(group.size(), -1);
  for (int step = 0; step <= run.depth(); ++step) {
    simulator.load(state, run.inputs[step]);
    simulator.evaluate();
    for (std::size_t i = 0; i < group.size(); ++i) {
      if (hits[i] < 0 && simulator.is_true(system.properties[group[i]].target)) hits[i] = step;
    }
    state = simulator.next_state();
  }
  return hits;
}

}  // namespace

Outcome SafetyCampaign::outcome_for(std::size_t property, Verdict if_safety,
                                    Verdict if_cover) const {
  Outcome outcome;
  outcome.property = properties_[property];
  outcome.verdict =
      system_.properties[outcome.property].kind == PropertyKind::cover ? if_cover : if_safety;
  return outcome;
}

void SafetyCampaign::settle_failures(Group& group, Stage& stage, const Counterexample& run,
                                     const std::string& engine) {
  const std::vector<int> hits = first_hits(stage.system(), group, run, effort_);
  Group rest;
  for (std::size_t i = 0; i < group.size(); ++i) {
    if (hits[i] < 0) {
      rest.push_back(group[i]);
      continue;
    }
    Counterexample prefix = run;
    prefix.inputs.resize(hits[i] + 1);
    settle_failure(group[i], stage, prefix, engine);
  }
  if (rest.size() == group.size())
    throw std::logic_error("a trace of " + engine + " reaches no target");
  group = std::move(rest);
}

void SafetyCampaign::settle_failure(std::size_t property, Stage& stage, const Counterexample& run,
                                    const std::string& engine) {
  Counterexample checked = lift_and_check(property, stage, run);
  try {
    const Lit target = stage.system().properties[property].target;
    if (const auto shorter = shortest_run(stage.system(), target, safe_depths_[property] + 1,
                                          run.depth() - 1, effort_))
      checked = lift_and_check(property, stage, *shorter);
  } catch (const Interrupted&) {
    // The long trace is as valid.
  }
  Outcome outcome = outcome_for(property, Verdict::unsafe, Verdict::covered);
  outcome.depth = checked.depth();
  outcome.engine = engine;
  outcome.counterexample = std::make_shared<Counterexample>(std::move(checked));
  sink_.settle(std::move(outcome));
}

Counterexample SafetyCampaign::lift_and_check(std::size_t property, Stage& stage,
                                              const Counterexample& run) {
  Counterexample lifted = stage.reduction.lift(run, effort_);
  if (const Flaw flaw = check_counterexample(system_, properties_[property], lifted, effort_)) {
    throw std::logic_error("a trace failed its check: " + *flaw);
  }
  return lifted;
}

void SafetyCampaign::settle_proved(const Group& group, Stage& stage, Convergence convergence,
                                   const std::string& engine) {
  std::vector<std::size_t> proved;
  for (const std::size_t property : group) proved.push_back(properties_[property]);
  const auto proof = std::make_shared<Proof>(stage.reduction.lift(convergence.proof));
  if (group.size() > 1) {
    // The members may lean on each other, and each has to stand alone on this proof.
    AigCopier copier = proof->copier_from(system_);
    for (const std::size_t member : proved)
      proof->invariants.push_back(~copier.copy(system_.properties[member].target));
  }
  if (const Flaw flaw = check_proof(system_, proved, *proof, effort_)) {
    throw std::logic_error("a proof of " + engine + " failed its check: " + *flaw);
  }
  for (const std::size_t property : group) {
    Outcome outcome = outcome_for(property, Verdict::safe, Verdict::unreachable);
    outcome.depth = convergence.depth;
    outcome.engine = engine;
    outcome.proof = proof;
    sink_.settle(std::move(outcome));
  }
}

void SafetyCampaign::give_up(const Group& group, const std::string& reason) {
  for (const std::size_t property : group) {
    Outcome outcome = outcome_for(property, Verdict::unknown, Verdict::unknown);
    outcome.reason = reason;
    sink_.settle(std::move(outcome));
  }
}

}  // namespace kavy
