#include "cache/recorder.hpp"

#include <map>

#include "cache/fragment.hpp"

namespace kavy::cache {
namespace {

/// For each node, a hash that is the same in all proofs about one system.
std::vector<Hash> node_hashes(const Proof& proof, Hash salt) {
  std::vector<Hash> hashes(proof.aig.size());
  for (Var var = 0; var < hashes.size(); ++var) hashes[var] = var;
  for (const Latch& latch : proof.history) {
    const Hash own =
        latch.next.is_constant() ? latch.next.code() : combine(salt, latch.current.var());
    hashes[latch.current.var()] = combine(own, latch.reset.code());
  }
  const auto of = [&](Lit signal) { return combine(hashes[signal.var()], signal.negated()); };
  for (Var var = 1; var < hashes.size(); ++var) {
    if (proof.aig.is_gate(var)) hashes[var] = of(proof.aig.left(var)) + of(proof.aig.right(var));
  }
  return hashes;
}

}  // namespace

Recorder::Recorder(Folder& folder, const Identity& as_read, const Design& design,
                   const Identity& identity)
    : folder_(folder),
      system_(design.system()),
      identity_(identity),
      file_(folder.create(as_read)) {
  folder_.append(file_, encode_header(design.refinement(), identity.directory));
}

void Recorder::add(std::size_t property, const Counterexample& run) {
  folder_.append(file_, encode(StoredTrace{property, run}));
}

Layer Recorder::new_lemmas(const Proof& given, std::size_t property) {
  // A proof of one property need not state it. An edited property may follow from the old one.
  Proof proof = given;
  proof.invariants.push_back(~proof.copier_from(system_).copy(system_.properties[property].target));

  std::map<Lit, std::size_t> property_that_holds_if;
  for (std::size_t i = 0; i < system_.properties.size(); ++i) {
    if (system_.properties[i].kind != PropertyKind::liveness)
      property_that_holds_if.emplace(~system_.properties[i].target, i);
  }
  const std::vector<Lit> images = images_in_system(proof, system_);
  const std::vector<Hash> hashes = node_hashes(proof, written_.size());
  std::vector<Lit> lemmas;
  std::vector<std::size_t> stated;
  for (const Lit lemma : proof.invariants) {
    if (!written_.insert(combine(hashes[lemma.var()], lemma.negated())).second) continue;
    const auto found = property_that_holds_if.find(images[lemma.var()] ^ lemma.negated());
    lemmas.push_back(lemma);
    stated.push_back(found == property_that_holds_if.end() ? kUnmatched : found->second);
  }
  return {cut_fragment(proof, lemmas, {}, images, identity_), std::move(stated)};
}

void Recorder::add(const Member& member, const std::shared_ptr<const Proof>& proof) {
  if (proof != last_proof_) folder_.append(file_, encode(new_lemmas(*proof, member.property)));
  last_proof_ = proof;
  folder_.append(file_, encode(member));
}

void Recorder::add(const Member& member, const Ranking& ranking) {
  const Proof& proof = ranking.proof;
  std::vector<Lit> signals = {ranking.at_most};
  signals.insert(signals.end(), ranking.starved.begin(), ranking.starved.end());
  std::vector<Lit> leaves;
  for (const auto& [signal, leaf] : ranking.interventions) {
    signals.push_back(signal);
    leaves.push_back(leaf);
  }
  signals.insert(signals.end(), proof.invariants.begin(), proof.invariants.end());
  Fragment fragment =
      cut_fragment(proof, signals, leaves, images_in_system(proof, system_), identity_);
  folder_.append(file_, encode(StoredRanking{member, std::move(fragment), ranking.starved.size()}));
}

}  // namespace kavy::cache
