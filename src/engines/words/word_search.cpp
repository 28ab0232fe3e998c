#include "engines/words/word_search.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

#include "engines/bounded/bounded_search.hpp"
#include "engines/words/abstract_job.hpp"
#include "engines/words/concretion.hpp"
#include "engines/words/guess_and_check.hpp"
#include "engines/words/needed_invariants.hpp"

namespace kavy {
namespace {

constexpr Ticks kGuessingBudget = 2000 * kTicksPerMillisecond;
constexpr int kShallow = 20;
/// Each is tried if the one before has a failing run that the circuit lacks.
constexpr std::array<Abstraction::Detail, 3> kDetails = {
    {{true, 1, false}, {true, 3, false}, {true, 1, true}}};

std::vector<ProvedFact> guess(const Job& job, TransitionSystem& system,
                              const GuessVocabulary& vocabulary, HardSums hard_sums) {
  std::vector<ProvedFact> proved;
  if (!job.techniques.has(Technique::guessed_invariants)) return proved;
  for (const Fact& fact :
       inductive_facts(system, vocabulary, hard_sums, job.seed, kGuessingBudget, job.effort))
    proved.push_back({fact, fact.build(vocabulary, system.aig, std::identity(), job.effort)});
  return proved;
}

std::vector<Lit> signals_of(std::span<const ProvedFact> facts) {
  std::vector<Lit> signals;
  for (const ProvedFact& fact : facts) signals.push_back(fact.signal);
  return signals;
}

/// The run of the circuit, if there is one. Otherwise nothing, and more detail may help.
std::optional<Finding> confirm(const Job& job, const Abstraction& abstraction,
                               const Counterexample& run) {
  if (auto confirmed = concrete_run(job.system, job.bad, abstraction, run, job.effort))
    return std::move(*confirmed);
  return std::nullopt;
}

std::optional<Finding> prove(const Job& job, WordGraph& graph, Flows& flows,
                             Abstraction& abstraction) {
  // An abstraction that is too coarse mostly shows it at once, which saves the guessing.
  if (const auto run =
          shortest_run(abstraction.system(), abstraction.bad(), job.safe_depth.get() + 1,
                       std::min(job.max_depth, kShallow), job.effort)) {
    return confirm(job, abstraction, *run);
  }
  const GuessVocabulary vocabulary(graph, flows, abstraction);
  const std::vector<ProvedFact> facts =
      guess(job, abstraction.system(), vocabulary, HardSums::dropped);
  const std::vector<Lit> lemmas = signals_of(facts);
  AbstractJob abstract(job, graph, flows, abstraction, lemmas);
  Job inner = abstract.job();
  // The search is short either way. Mended models lead to fewer lemmas, which are harder to check.
  inner.techniques.set(Technique::model_mending, false);
  const Finding finding = plain_pdr(inner);
  if (const auto* run = std::get_if<Counterexample>(&finding))
    return confirm(job, abstraction, abstract.lift(*run));
  const auto* convergence = std::get_if<Convergence>(&finding);
  if (convergence == nullptr) return Finding();
  std::vector<Lit> invariants = abstract.lift(convergence->proof);
  invariants = needed_invariants(abstraction.system(), abstraction.bad(), invariants, job.effort);
  std::vector<Phrase> phrases = abstract.phrases();
  phrases.insert(phrases.end(), vocabulary.phrases_of_guards.begin(),
                 vocabulary.phrases_of_guards.end());
  Proof proof =
      concrete_proof(graph, abstraction, invariants, vocabulary, facts, phrases, job.effort);
  return Convergence{std::move(proof), convergence->depth};
}

/// Gives `attempt` ever finer abstractions, until it has a finding.
template <class Attempt>
Finding refine(const Job& job, const WordStructure& words, Attempt attempt) {
  if (!job.techniques.has(Technique::data_abstraction)) return {};
  try {
    WordGraph graph(job.system, words, job.effort);
    Flows flows(graph, job.bad);
    std::vector<std::size_t> sizes_tried;
    for (const Abstraction::Detail detail : kDetails) {
      if (!flows.has_data()) break;
      Abstraction abstraction(graph, flows, job.bad, detail, job.effort);
      const std::size_t size = abstraction.system().aig.size();
      if (abstraction.atoms().empty() || std::ranges::count(sizes_tried, size) > 0) continue;
      sizes_tried.push_back(size);
      if (std::optional<Finding> finding = attempt(graph, flows, abstraction))
        return std::move(*finding);
    }
  } catch (const std::length_error&) {
    // The abstraction would be no smaller than the circuit.
  }
  return {};
}

}  // namespace

Finding word_level_proof(const Job& job, const WordStructure& words) {
  return refine(job, words, [&](WordGraph& graph, Flows& flows, Abstraction& abstraction) {
    return prove(job, graph, flows, abstraction);
  });
}

Finding word_level_bmc(const Job& job, const WordStructure& words) {
  return refine(job, words, [&](WordGraph& graph, Flows& flows, Abstraction& abstraction) {
    AbstractJob abstract(job, graph, flows, abstraction, {});
    // The others follow the safe depth with unrollings of the whole circuit, which must fit.
    constexpr int kDeepest = 200;
    Job inner = abstract.job();
    inner.max_depth = std::min(inner.max_depth, kDeepest);
    const Finding finding = bmc(inner, BugShape::deep);
    const auto* run = std::get_if<Counterexample>(&finding);
    return run != nullptr ? confirm(job, abstraction, abstract.lift(*run)) : Finding();
  });
}

Proof word_level_lemmas(const Job& job, const WordStructure& words) {
  try {
    WordGraph graph(job.system, words, job.effort);
    Flows flows(graph, job.bad);
    Abstraction whole(graph, flows, job.bad, {false}, job.effort);
    const GuessVocabulary vocabulary(graph, flows, whole);
    const std::vector<ProvedFact> facts =
        guess(job, whole.system(), vocabulary, HardSums::kept_unproved);
    return concrete_proof(graph, whole, signals_of(facts), vocabulary, facts,
                          vocabulary.phrases_of_guards, job.effort);
  } catch (const std::length_error&) {
    return Proof(job.system);
  }
}

}  // namespace kavy
