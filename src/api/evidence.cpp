#include "kavy/evidence.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

#include "api/model_data.hpp"
#include "evidence/replay.hpp"
#include "formats/aiger/aiger.hpp"
#include "report/readable.hpp"
#include "simplify/cheap_certificate.hpp"

namespace kavy {
namespace {

const Evidence& trace_of(const Result& result) {
  if (!result.evidence || !result.evidence->outcome.counterexample) {
    throw std::invalid_argument("'" + result.property.name + "' has no trace");
  }
  return *result.evidence;
}

/// What some proofs show together.
struct Claim {
  const TransitionSystem* system = nullptr;
  std::vector<std::size_t> properties;
};

Claim claim_of(std::span<const Result> results) {
  if (results.empty()) throw std::invalid_argument("no result was given");
  Claim claim;
  for (const Result& result : results) {
    if (!result.evidence || !result.evidence->outcome.proof) {
      throw std::invalid_argument("'" + result.property.name + "' has no proof");
    }
    const auto& [design, outcome] = *result.evidence;
    const TransitionSystem* system = &design->system();
    if (claim.system != nullptr && claim.system != system) {
      throw std::invalid_argument(
          "the proofs are about different circuits, so they cannot be joined; each needs a "
          "certificate of its own");
    }
    claim.system = system;
    claim.properties.push_back(outcome.property);
  }
  return claim;
}

/// A conjunction of inductive invariants is inductive.
Proof joint_proof(const TransitionSystem& system, std::span<const Result> results) {
  Proof joint(system);
  std::set<const Proof*> absorbed;
  for (const Result& result : results) {
    const Proof* proof = result.evidence->outcome.proof.get();
    if (absorbed.insert(proof).second) joint.absorb(*proof);
  }
  return joint;
}

Certificate certificate_of(const TransitionSystem& system, std::span<const std::size_t> properties,
                           std::span<const Result> results) {
  // Below this size, any checker is done at once.
  constexpr std::size_t kGatesWorthTrimming = 500;
  std::vector<Result> safety;
  std::vector<const Ranking*> rankings;
  for (const Result& result : results) {
    if (const Ranking* ranking = result.evidence->outcome.ranking.get()) {
      rankings.push_back(ranking);
    } else {
      safety.push_back(result);
    }
  }
  const Proof proof = joint_proof(system, safety);
  Effort effort;
  Certificate whole = make_certificate(system, properties, proof, effort, rankings);
  if (!rankings.empty() || whole.circuit.aig.gate_count() < kGatesWorthTrimming) return whole;
  return cheap_certificate(system, properties, proof).value_or(std::move(whole));
}

}  // namespace

std::string witness_text(const Result& result) {
  const auto& [design, outcome] = trace_of(result);
  return design->write_witness(outcome.property, *outcome.counterexample);
}

std::string vcd_text(const Result& result) {
  const auto& [design, outcome] = trace_of(result);
  return write_vcd(*design, *outcome.counterexample, outcome.story.get());
}

std::string trace_table(const Result& result) {
  const auto& [design, outcome] = trace_of(result);
  return write_trace_table(*design, outcome.property, *outcome.counterexample, outcome.story.get());
}

std::vector<std::string> signal_values(const Result& result, const std::string& signal) {
  const auto& [design, outcome] = trace_of(result);
  const auto found = std::ranges::find(design->signals(), signal, &Signal::name);
  if (found == design->signals().end()) {
    throw std::invalid_argument("no signal is named '" + signal + "'");
  }
  std::vector<std::string> values;
  Effort effort;
  Replay replay(design->system(), *outcome.counterexample, found->bits);
  while (replay.advance(effort)) {
    std::string& digits = values.emplace_back();
    for (const Lit bit : found->bits) digits += replay.value(bit) ? '1' : '0';
    std::ranges::reverse(digits);
  }
  return values;
}

std::optional<std::size_t> loop_start(const Result& result) {
  return trace_of(result).outcome.counterexample->loop_start;
}

std::string certificate_aiger(std::span<const Result> results, AigerEncoding encoding) {
  const auto [system, properties] = claim_of(results);
  return write_certificate(certificate_of(*system, properties, results), *system, encoding,
                           results[0].evidence->design->refinement());
}

std::string invariant_text(std::span<const Result> results) {
  // Refining a large array gives another circuit, and each circuit gets a part of its own.
  std::vector<Result> rest(results.begin(), results.end());
  std::string text;
  do {
    const TransitionSystem* system = claim_of(std::span(rest).first(rest.empty() ? 0 : 1)).system;
    const auto others = std::ranges::stable_partition(rest, [&](const Result& result) {
      return claim_of({&result, 1}).system == system;
    });
    const std::span<const Result> part(rest.begin(), others.begin());
    text += "// True in the first step and kept by every step, together with:";
    for (const Result& result : part) {
      text += "\n//   " + quote(result.property.name);
      if (result.evidence->outcome.ranking) text += ", whose ranking is in the certificate";
    }
    text += '\n' + write_invariant(*part[0].evidence->design, joint_proof(*system, part));
    rest.erase(rest.begin(), others.begin());
  } while (!rest.empty());
  return text;
}

std::string certified_model_aiger(std::span<const Result> results, AigerEncoding encoding) {
  const auto [system, properties] = claim_of(results);
  return write_aiger(*system, properties, encoding);
}

}  // namespace kavy
