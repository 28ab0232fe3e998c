#include <algorithm>
#include <map>
#include <utility>

#include "cache/houdini.hpp"
#include "cache/recall.hpp"
#include "evidence/checked_proof.hpp"

namespace kavy::cache {
namespace {

template <typename Item>
void extend(std::vector<Item>& items, const std::vector<Item>& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// What the checker gets at once: lemmas of depth 1, and today's properties.
struct Claim {
  std::vector<Lit> lemmas;
  std::vector<Member> members;

  bool is_deep() const {
    return std::ranges::any_of(members, [](const Member& member) { return member.k > 1; });
  }
};

class ProofRecall {
 public:
  ProofRecall(const Today& today, std::span<const Layer> layers, std::set<std::size_t> open,
              const ProofSink& on_proved)
      : today_(today), open_(std::move(open)), on_proved_(on_proved), pool_(today.system) {
    std::erase_if(open_, [&](std::size_t property) { return is_liveness(property); });
    Transplanter transplanter(today.system, today.identity, today.matching, pool_);
    for (const Layer& layer : layers) {
      if (layer.lemmas.free_leaves == 0) add_layer(layer, transplanter);
    }
    checked_.emplace(today.system, pool_);
    shallow_ = checked_;
    // CheckedProof would give each proposal a history of its own.
    proposal_.emplace(pool_);
    for (const Latch& latch : std::exchange(proposal_->history, {}))
      proposal_->latches.push_back(latch.current);
  }

  /// While nothing that matters has changed, the claims pass as they are.
  std::shared_ptr<const Proof> run() {
    std::size_t passed = 0;
    while (is_wanted(passed) && establish(claims_[passed])) ++passed;
    if (open_.empty()) return nullptr;
    const std::size_t next = salvage() ? 0 : std::min(passed + 1, claims_.size());
    for (std::size_t i = next; is_wanted(i); ++i) {
      if (claims_[i].is_deep()) establish(claims_[i]);
    }
    if (open_.empty() || shallow_->proof().invariants.empty()) return nullptr;
    return std::make_shared<const Proof>(shallow_->proof());
  }

 private:
  bool is_liveness(std::size_t property) const {
    return today_.system.properties[property].kind == PropertyKind::liveness;
  }

  /// Whether this claim or a later one is about an open property.
  bool is_wanted(std::size_t first) const {
    return std::ranges::any_of(std::span(claims_).subspan(first), [&](const Claim& claim) {
      return std::ranges::any_of(claim.members,
                                 [&](const Member& each) { return open_.contains(each.property); });
    });
  }

  /// Nothing if the property is gone.
  std::optional<Member> as_of_today(Member member, Transplanter& transplanter) {
    member.property = today_.matching.properties[member.property];
    if (member.property == kUnmatched || is_liveness(member.property)) return std::nullopt;
    holds_[member.property] =
        ~transplanter.from_system(today_.system.properties[member.property].target);
    return member;
  }

  void add_layer(const Layer& layer, Transplanter& transplanter) {
    Claim shallow;
    Claim own;
    std::set<std::size_t> members;
    for (const Member& stored : layer.members) {
      members.insert(stored.property);
      if (const auto member = as_of_today(stored, transplanter)) own.members.push_back(*member);
    }
    const std::vector<Lit> lemmas = transplanter.add(layer.lemmas, today_.effort);
    for (std::size_t i = 0; i < lemmas.size(); ++i) {
      const std::size_t stated = layer.stated[i];
      const auto member = stated == kUnmatched ? std::nullopt : as_of_today({stated}, transplanter);
      if (member && !members.contains(stated)) shallow.members.push_back(*member);
      if (lemmas[i] == kNoLit || (member && lemmas[i] == holds_[member->property])) continue;
      (member ? former_properties_ : shallow.lemmas).push_back(lemmas[i]);
    }
    // The lemmas of a k-induction hold by themselves. One query for many layers is cheaper.
    if (!own.is_deep()) extend(shallow.members, own.members);
    if (claims_.empty() || claims_.back().is_deep()) claims_.emplace_back();
    extend(claims_.back().lemmas, shallow.lemmas);
    extend(claims_.back().members, shallow.members);
    if (own.is_deep()) claims_.push_back(std::move(own));
  }

  bool establish(const Claim& claim) {
    CheckedProof grown = *checked_;
    proposal_->invariants = claim.lemmas;
    grown.propose(*proposal_, proposal_->inputs, proposal_->latches);
    std::vector<std::size_t> properties;
    std::vector<int> depths;
    for (const Member& member : claim.members) {
      properties.push_back(member.property);
      depths.push_back(member.k);
    }
    grown.propose(properties, depths);
    if (grown.check_layer(today_.effort)) return false;
    checked_ = std::move(grown);
    if (checked_->proof().depth == 1) shallow_ = checked_;

    std::vector<Member> proved;
    for (const Member& member : claim.members) {
      if (open_.erase(member.property) > 0) proved.push_back(member);
    }
    if (!proved.empty()) on_proved_(proved, std::make_shared<const Proof>(checked_->proof()));
    return true;
  }

  /// Establishes the part of all claims that is still 1-inductive, and tells if that is news.
  bool salvage() {
    // The pool has every signal that was proposed, so it and the proof number them alike.
    const std::vector<Lit> known = shallow_->proof().invariants;
    std::set<Lit> seen(known.begin(), known.end());
    seen.insert(kTrue);
    std::vector<Lit> candidates;
    const auto offer = [&](Lit lemma) {
      if (seen.insert(lemma).second) candidates.push_back(lemma);
    };
    std::vector<Member> members;
    for (const Claim& claim : claims_) {
      std::ranges::for_each(claim.lemmas, offer);
      std::ranges::copy_if(claim.members, std::back_inserter(members),
                           [](const Member& member) { return member.k <= 1; });
    }
    std::ranges::for_each(former_properties_, offer);
    for (const Member& member : members) offer(holds_[member.property]);

    for (const Sifting sifting : {Sifting::quick, Sifting::thorough}) {
      if (candidates.empty()) break;
      candidates =
          inductive_subset(today_.system, pool_, known, candidates, sifting, today_.effort);
      if (candidates.empty()) break;
      std::set<Lit> holding(candidates.begin(), candidates.end());
      holding.insert(known.begin(), known.end());
      holding.insert(kTrue);
      std::erase_if(members,
                    [&](const Member& each) { return !holding.contains(holds_[each.property]); });
      std::optional<CheckedProof> before = std::exchange(checked_, shallow_);
      if (establish({candidates, members})) return true;
      checked_ = std::move(before);
    }
    return false;
  }

  const Today& today_;
  std::set<std::size_t> open_;
  const ProofSink& on_proved_;
  /// Has the gates of all claims, and no invariants.
  Proof pool_;
  /// The same, with its history among its latches.
  std::optional<Proof> proposal_;
  std::vector<Claim> claims_;
  /// What properties said before they were edited.
  std::vector<Lit> former_properties_;
  std::map<std::size_t, Lit> holds_;
  std::optional<CheckedProof> checked_;
  /// `checked_` as it was while its depth was 1.
  std::optional<CheckedProof> shallow_;
};

}  // namespace

std::shared_ptr<const Proof> recall_proofs(const Today& today, std::span<const Layer> layers,
                                           std::set<std::size_t> open, const ProofSink& on_proved) {
  return ProofRecall(today, layers, std::move(open), on_proved).run();
}

}  // namespace kavy::cache
