#include "evidence/check_ranking.hpp"

// Why the conditions suffice. Take a lasso of the certificate. By decrease and closure, each of its
// states ranks at most as high as any other, so every step of the loop keeps the rank. Then some
// signal that stands for one of the model's is false in a step (cover), so in all steps
// (consistency), and so is the model's own (liveness).

namespace kavy {
namespace {

/// The certificate's justice and fairness signals for two states, each negated.
struct Comparison {
  std::vector<Lit> fairness;
  std::vector<std::vector<Lit>> justice;
  /// The first state ranks at most as high as the second.
  Lit at_most = kTrue;

  /// Those that stand for the signals of the model's `position`th liveness property, justice
  /// first. One that the certificate lacks claims that the model's is never true.
  std::vector<Lit> for_property(std::size_t position, std::size_t justice_count,
                                std::size_t fairness_count) const {
    std::vector<Lit> signals = position < justice.size() ? justice[position] : std::vector<Lit>();
    signals.resize(justice_count, kTrue);
    signals.insert(signals.end(), fairness.begin(), fairness.end());
    signals.resize(justice_count + fairness_count, kTrue);
    return signals;
  }
};

class RankingChecker {
 public:
  RankingChecker(const Certificate& certificate, Effort& effort)
      : certificate_(certificate), circuit_(certificate.circuit), effort_(effort) {}

  Flaw check_against(const TransitionSystem& system, const std::vector<const Property*>& properties,
                     const Pairing& pairing) {
    StepPair before = pairing.any_step(aig_, effort_);
    StepPair after = pairing.next_step(before, true);
    Implication liveness = given({&before.witness, &after.witness});
    for (StepPair* step : {&before, &after}) {
      liveness.assume(step->model.constraints());
      liveness.assume(pairing.claims(*step, aig_));
    }
    const Comparison kept = compare(before.witness, after.witness);
    Implication cover = liveness;
    cover.assume(kept.at_most);
    for (std::size_t i = 0; i < properties.size(); ++i) {
      std::vector<Lit> signals = properties[i]->justice;
      const std::vector<Lit> starved = kept.for_property(i, signals.size(), system.fairness.size());
      signals.insert(signals.end(), system.fairness.begin(), system.fairness.end());
      for (std::size_t j = 0; j < signals.size(); ++j)
        liveness.require(Implication::Clause{~starved[j], ~before.model[signals[j]]});
      cover.require(starved);
    }
    if (!liveness.holds(effort_))
      return "liveness check: a signal of the model is true where the certificate's is not";
    if (!cover.holds(effort_))
      return "cover check: a step keeps the rank only by a signal that the model lacks";
    return {};
  }

  Flaw check_order() {
    CheckedStep first(circuit_, aig_, effort_);
    CheckedStep second = first.next(circuit_.latches);
    Implication decrease = given({&first, &second});
    decrease.require(compare(second, first).at_most);
    if (!decrease.holds(effort_)) return "decrease check: a step raises the rank";

    CheckedStep any(circuit_, aig_, effort_);
    Implication closure = given({&first, &second, &any});
    closure.assume(compare(first, any).at_most);
    closure.require(compare(second, any).at_most);
    if (!closure.holds(effort_)) return "closure check: a step leads above another state's rank";

    CheckedStep third = second.next(circuit_.latches);
    if (!is_consistent(given({&first, &second, &third}), compare(first, second),
                       compare(second, third))) {
      return "consistency check: a false signal turns true while the rank is kept";
    }
    return {};
  }

 private:
  Implication given(std::initializer_list<CheckedStep*> steps) {
    Implication implication(aig_);
    for (CheckedStep* step : steps) {
      implication.assume(step->constraints());
      implication.assume(step->is_safe());
    }
    return implication;
  }

  Comparison compare(CheckedStep& state, CheckedStep& other) {
    CheckedStep both(circuit_, aig_, effort_);
    for (const Lit input : circuit_.inputs) both.bind(input, state[input]);
    for (const Latch& latch : circuit_.latches) both.bind(latch.current, state[latch.current]);
    for (const auto& [signal, leaf] : certificate_.interventions) both.bind(leaf, other[signal]);

    Comparison result;
    for (const Lit signal : circuit_.fairness) result.fairness.push_back(~both[signal]);
    for (const Property& property : circuit_.properties) {
      if (property.kind != PropertyKind::liveness) continue;
      std::vector<Lit>& justice = result.justice.emplace_back();
      for (const Lit signal : property.justice) justice.push_back(~both[signal]);
      const Lit any = aig_.make_or(aig_.make_or(justice), aig_.make_or(result.fairness));
      result.at_most = aig_.make_and(result.at_most, any);
    }
    return result;
  }

  bool is_consistent(Implication implication, const Comparison& now, const Comparison& then) {
    implication.assume(now.at_most);
    implication.assume(then.at_most);
    const auto require_kept = [&](const std::vector<Lit>& before, const std::vector<Lit>& after) {
      for (std::size_t i = 0; i < before.size(); ++i)
        implication.require(Implication::Clause{~before[i], after[i]});
    };
    require_kept(now.fairness, then.fairness);
    for (std::size_t i = 0; i < now.justice.size(); ++i)
      require_kept(now.justice[i], then.justice[i]);
    return implication.holds(effort_);
  }

  const Certificate& certificate_;
  const TransitionSystem& circuit_;
  Effort& effort_;
  Aig aig_;
};

}  // namespace

Flaw check_ranking(const TransitionSystem& system, std::span<const std::size_t> properties,
                   const Certificate& certificate, const Pairing& pairing, Effort& effort) {
  std::vector<const Property*> live;
  for (const std::size_t index : properties) {
    if (system.properties[index].kind == PropertyKind::liveness)
      live.push_back(&system.properties[index]);
  }
  if (live.empty()) return {};
  RankingChecker checker(certificate, effort);
  if (Flaw flaw = checker.check_against(system, live, pairing)) return flaw;
  return checker.check_order();
}

}  // namespace kavy
