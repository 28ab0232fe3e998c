#include "evidence/certificate.hpp"

#include <algorithm>
#include <deque>

#include "circuit/cone.hpp"
#include "evidence/history_proof.hpp"

namespace kavy {
namespace {

constexpr Ticks kTicksPerGate = 4;

/// Copies in the order of `from`, so that the earliest of equivalent gates stays the earliest.
void copy_gates(const Aig& from, const std::vector<bool>& needed, AigCopier& copier,
                Effort& effort) {
  for (Var var = 1; var < from.size(); ++var) {
    if (!needed[var] || !from.is_gate(var)) continue;
    effort.spend(kTicksPerGate);
    copier.copy(Lit(var));
  }
}

/// What `roots` read, directly or through reset functions.
std::vector<bool> cone_with_resets(const TransitionSystem& system, std::vector<Lit> roots) {
  const std::vector<const Latch*> latch_at = latches_by_variable(system);
  std::vector<bool> marked(system.aig.size());
  while (!roots.empty()) {
    const Var var = roots.back().var();
    roots.pop_back();
    if (marked[var]) continue;
    marked[var] = true;
    if (system.aig.is_gate(var)) {
      roots.insert(roots.end(), {system.aig.left(var), system.aig.right(var)});
    } else if (latch_at[var] != nullptr) {
      roots.push_back(latch_at[var]->reset);
    }
  }
  return marked;
}

/// One proof on its way into the certificate.
struct Part {
  Part(const Proof& from, const Ranking* with, Aig& target)
      : proof(from), ranking(with), copier(from.aig, target) {
    std::vector<Lit> roots = proof.invariants;
    if (ranking != nullptr) {
      roots.push_back(ranking->at_most);
      roots.insert(roots.end(), ranking->starved.begin(), ranking->starved.end());
      for (const Intervention& each : ranking->interventions) roots.push_back(each.signal);
    }
    stated = proof.aig.cone(roots);
    for (const Latch& latch : proof.history) roots.push_back(latch.next);
    read = proof.aig.cone(roots);
  }

  const Proof& proof;
  const Ranking* ranking;
  AigCopier copier;
  /// By node: what the invariants and the ranking read, and with that what the history does.
  std::vector<bool> stated;
  std::vector<bool> read;
};

/// An induction step starts from any state, so it needs the next-state functions only of the
/// latches that it makes a statement about. The latches that those functions read become inputs.
/// Certifaiger has a SAT solver compare each function with the model's copy, which is where its
/// time goes.
class CertificateMaker {
 public:
  CertificateMaker(const TransitionSystem& system, std::span<const std::size_t> properties,
                   const Proof& proof, std::span<const Ranking* const> rankings)
      : system_(system), properties_(properties), from_system_(system.aig, circuit_.aig) {
    parts_.emplace_back(proof, nullptr, circuit_.aig);
    for (const Ranking* ranking : rankings)
      parts_.emplace_back(ranking->proof, ranking, circuit_.aig);
  }

  Certificate make(Effort& effort) {
    find_cones();
    add_leaves();
    copy_gates(system_.aig, read_, from_system_, effort);
    for (Part& part : parts_) copy_gates(part.proof.aig, part.read, part.copier, effort);
    connect_latches();
    for (const Lit constraint : system_.constraints)
      circuit_.constraints.push_back(from_system_.copy(constraint));
    add_invariant();
    add_rankings();
    return std::move(certificate_);
  }

 private:
  void add_leaves_of(std::vector<bool> Part::*cone, std::vector<Lit>& roots) const {
    for (const Part& part : parts_) {
      for (std::size_t i = 0; i < system_.inputs.size(); ++i) {
        if ((part.*cone)[part.proof.inputs[i].var()]) roots.push_back(system_.inputs[i]);
      }
      for (std::size_t i = 0; i < system_.latches.size(); ++i) {
        if ((part.*cone)[part.proof.latches[i].var()]) roots.push_back(system_.latches[i].current);
      }
    }
  }

  void find_cones() {
    std::vector<Lit> roots = system_.constraints;
    for (const std::size_t index : properties_) {
      const Property& property = system_.properties[index];
      roots.push_back(property.target);
      roots.insert(roots.end(), property.justice.begin(), property.justice.end());
    }
    if (parts_.size() > 1)
      roots.insert(roots.end(), system_.fairness.begin(), system_.fairness.end());
    add_leaves_of(&Part::stated, roots);
    stated_ = cone_with_resets(system_, roots);
    add_leaves_of(&Part::read, roots);
    for (const Latch& latch : system_.latches) {
      if (stated_[latch.current.var()]) roots.insert(roots.end(), {latch.next, latch.reset});
    }
    read_ = system_.aig.cone(roots);
  }

  void share(Lit own, Lit leaf, std::vector<Lit> Proof::*leaves, std::size_t position) {
    certificate_.shared.push_back({own, leaf});
    from_system_.bind(leaf, own);
    for (Part& part : parts_) part.copier.bind((part.proof.*leaves)[position], own);
  }

  void add_leaves() {
    for (std::size_t i = 0; i < system_.inputs.size(); ++i) {
      const Lit input = system_.inputs[i];
      if (read_[input.var()]) share(circuit_.add_input(), input, &Proof::inputs, i);
    }
    for (std::size_t i = 0; i < system_.latches.size(); ++i) {
      const Lit latch = system_.latches[i].current;
      if (stated_[latch.var()]) {
        share(circuit_.add_latch(kFalse), latch, &Proof::latches, i);
      } else if (read_[latch.var()]) {
        share(circuit_.add_input(), latch, &Proof::latches, i);
      }
    }
    for (Part& part : parts_) {
      for (const Latch& latch : part.proof.history)
        part.copier.bind(latch.current, circuit_.add_latch(latch.reset));
      if (part.ranking == nullptr) continue;
      for (const Intervention& each : part.ranking->interventions)
        part.copier.bind(each.leaf, circuit_.add_input());
    }
  }

  void connect_latches() {
    auto own = circuit_.latches.begin();
    for (const Latch& latch : system_.latches) {
      if (!stated_[latch.current.var()]) continue;
      own->next = from_system_.copy(latch.next);
      (own++)->reset = from_system_.copy(latch.reset);
    }
    for (Part& part : parts_) {
      for (const Latch& latch : part.proof.history) (own++)->next = part.copier.copy(latch.next);
    }
  }

  void add_invariant() {
    std::vector<Lit> holds;
    for (const std::size_t index : properties_) {
      const Property& property = system_.properties[index];
      if (property.kind != PropertyKind::liveness)
        holds.push_back(~from_system_.copy(property.target));
    }
    for (Part& part : parts_) {
      for (const Lit invariant : part.proof.invariants)
        holds.push_back(part.copier.copy(invariant));
    }
    circuit_.properties.push_back({"b0", PropertyKind::safety, ~circuit_.aig.make_and(holds)});
  }

  /// The properties share their fairness signals, so they get one order: all of theirs at once.
  void add_rankings() {
    Aig& aig = circuit_.aig;
    Lit at_most = kTrue;
    for (Part& part : parts_) {
      if (part.ranking == nullptr) continue;
      at_most = aig.make_and(at_most, part.copier.copy(part.ranking->at_most));
      for (const auto& [signal, leaf] : part.ranking->interventions)
        certificate_.interventions.push_back({part.copier.copy(signal), part.copier.copy(leaf)});
    }
    circuit_.fairness.assign(system_.fairness.size(), kTrue);
    for (Part& part : parts_) {
      if (part.ranking == nullptr) continue;
      const std::size_t count = system_.properties[part.ranking->property].justice.size();
      std::vector<Lit> justice;
      for (std::size_t i = 0; i < part.ranking->starved.size(); ++i) {
        Lit& signal = i < count ? justice.emplace_back(kTrue) : circuit_.fairness[i - count];
        const Lit starved = part.copier.copy(part.ranking->starved[i]);
        signal = aig.make_and(signal, ~aig.make_and(at_most, starved));
      }
      if (part.ranking->starved.empty()) justice.push_back(~at_most);
      circuit_.properties.push_back({{}, PropertyKind::liveness, kFalse, std::move(justice)});
    }
  }

  const TransitionSystem& system_;
  std::span<const std::size_t> properties_;
  Certificate certificate_;
  TransitionSystem& circuit_ = certificate_.circuit;
  AigCopier from_system_;
  std::deque<Part> parts_;
  /// By node of the system, as in Part.
  std::vector<bool> stated_;
  std::vector<bool> read_;
};

}  // namespace

Certificate make_certificate(const TransitionSystem& system,
                             std::span<const std::size_t> properties, const Proof& proof,
                             Effort& effort, std::span<const Ranking* const> rankings) {
  if (proof.depth > 1) {
    const Proof flat = history_proof(system, properties, proof, effort);
    return CertificateMaker(system, properties, flat, rankings).make(effort);
  }
  return CertificateMaker(system, properties, proof, rankings).make(effort);
}

}  // namespace kavy
