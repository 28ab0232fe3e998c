#include "engines/liveness/ranking_builder.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "circuit/cone.hpp"

namespace kavy {
namespace {

/// Ranks compare as binary numbers do. The stabilising facts give the leading digits, since each
/// says that something cannot rise while those before it stay as they are. The proof about the
/// translation breaks the tie.
class RankingBuilder {
 public:
  explicit RankingBuilder(const Stabilised& stabilised)
      : system_(stabilised.system),
        ranking_{stabilised.property, Proof(system_)},
        now_(proof_.copier_from(system_)),
        signals_(system_.properties[0].justice) {
    ranking_.starved.assign(signals_.size(), kFalse);
    if (!stabilised.facts.empty()) add_facts(stabilised);
  }

  /// The digits are the counter's latches: the laps done, then the signals seen in this lap.
  Ranking by_laps(const TransitionSystem& counter, const Proof& inner) {
    std::vector<Lit> latches = proof_.latches;
    while (latches.size() < counter.latches.size()) latches.push_back(aig_.make_leaf());
    AigCopier from_counter(counter.aig, aig_);
    for (std::size_t i = 0; i < counter.inputs.size(); ++i)
      from_counter.bind(counter.inputs[i], proof_.inputs[i]);
    for (std::size_t i = 0; i < latches.size(); ++i)
      from_counter.bind(counter.latches[i].current, latches[i]);
    for (std::size_t i = system_.latches.size(); i < latches.size(); ++i)
      proof_.history.push_back({latches[i], from_counter.copy(counter.latches[i].next), kFalse});

    const std::size_t known = proof_.invariants.size();
    proof_.absorb(inner, proof_.inputs, latches);
    for (Lit& invariant : std::span(proof_.invariants).subspan(known))
      invariant = aig_.make_implies(is_constrained_, invariant);

    const auto added = std::span(latches).subspan(system_.latches.size());
    const auto seen = added.first(signals_.size() == 1 ? 0 : signals_.size());
    for (const Lit done : added.subspan(seen.size())) add_digit(~done);
    for (const Lit bit : seen) add_digit(~bit);
    for (std::size_t i = 0; i < seen.size(); ++i) starve(i, ~seen[i]);
    if (!signals_.empty()) starve(0, aig_.make_and(seen));
    return finish(kTrue);
  }

  /// A state ranks at most as high as another if the invariant lets a run that has saved the other
  /// come to it. Runs collect the signals in turn, so two states tell which were seen in between:
  /// those from the one's turn to the other's, or all.
  Ranking by_reachability(const Proof& inner) {
    const std::vector<Lit> had_turn = add_turns();
    std::vector<Lit> has_turn;
    for (std::size_t i = 0; i < had_turn.size(); ++i) {
      has_turn.push_back(aig_.make_and(i == 0 ? kTrue : had_turn[i - 1], ~had_turn[i]));
      starve(i, has_turn[i]);
    }
    std::vector<Lit> history;
    while (history.size() < inner.history.size()) history.push_back(aig_.make_leaf());
    const auto instance = [&](Lit save, Lit saved, const std::vector<Lit>& state,
                              const std::vector<Lit>& seen) {
      std::vector<Lit> leaves = proof_.inputs;
      if (has_turn.size() > 1) append(leaves, has_turn);
      leaves.push_back(save);
      append(leaves, proof_.latches);
      leaves.push_back(saved);
      for (const std::vector<Lit>* more : {&state, &seen, &std::as_const(history)})
        append(leaves, *more);
      return copier_of(inner, leaves);
    };

    const std::vector<Lit> none(signals_.size(), kFalse);
    std::vector<Lit> last_state;
    for (const Lit latch : proof_.latches) last_state.push_back(previous(latch));
    AigCopier waiting = instance(kFalse, kFalse, last_state, none);
    AigCopier saving = instance(kTrue, kFalse, last_state, none);
    for (std::size_t i = 0; i < history.size(); ++i) {
      const Latch& latch = inner.history[i];
      proof_.history.push_back({history[i], waiting.copy(latch.next), latch.reset});
    }
    for (const Lit invariant : inner.invariants) {
      for (AigCopier* copier : {&waiting, &saving})
        proof_.invariants.push_back(aig_.make_implies(is_constrained_, copier->copy(invariant)));
    }

    std::vector<Lit> other_state;
    for (const Lit latch : proof_.latches) other_state.push_back(in_other_state(latch));
    Lit is_reached = ~may_be_fair_;
    for (const std::vector<Lit>& seen :
         {turns_between(had_turn), std::vector(none.size(), kTrue)}) {
      AigCopier copier = instance(kTrue, kTrue, other_state, seen);
      std::vector<Lit> invariants = inner.invariants;
      for (Lit& invariant : invariants) invariant = copier.copy(invariant);
      is_reached = aig_.make_or(is_reached, aig_.make_and(invariants));
    }
    return finish(is_reached);
  }

 private:
  static void append(std::vector<Lit>& list, const std::vector<Lit>& more) {
    list.insert(list.end(), more.begin(), more.end());
  }

  /// `leaves` stand for its inputs, its latches and its history.
  AigCopier copier_of(const Proof& inner, const std::vector<Lit>& leaves) {
    AigCopier copier(inner.aig, aig_);
    auto leaf = leaves.begin();
    for (const Lit input : inner.inputs) copier.bind(input, *leaf++);
    for (const Lit latch : inner.latches) copier.bind(latch, *leaf++);
    for (const Latch& latch : inner.history) copier.bind(latch.current, *leaf++);
    return copier;
  }

  /// False in step 0.
  Lit delayed(Lit signal) {
    proof_.history.push_back({aig_.make_leaf(), signal, kFalse});
    return proof_.history.back().current;
  }

  Lit previous(Lit latch) {
    const auto [entry, is_new] = previous_.try_emplace(latch);
    if (is_new) entry->second = delayed(latch);
    return entry->second;
  }

  Lit in_other_state(Lit signal) {
    if (signal.is_constant()) return signal;
    return ranking_.interventions.emplace_back(Intervention{signal, aig_.make_leaf()}).leaf;
  }

  void add_digit(Lit digit) { digits_.push_back(aig_.make_and(may_be_fair_, digit)); }

  void starve(std::size_t signal, Lit where) {
    Lit& starved = ranking_.starved[signal];
    starved = aig_.make_or(starved, aig_.make_and(may_be_fair_, where));
  }

  /// Where `condition` is false, the signal never recurs, and no later digit counts.
  void require_for(std::size_t signal, Lit condition) {
    starve(signal, ~condition);
    may_be_fair_ = aig_.make_and(may_be_fair_, condition);
  }

  /// The facts hold only of a state that has a predecessor, so history latches keep that.
  void add_facts(const Stabilised& stabilised) {
    const Lit has_started = delayed(kTrue);
    AigCopier before(system_.aig, aig_);
    std::vector<Lit> roots = signals_;
    for (const Stabilised::Fact& fact : stabilised.facts) roots.push_back(fact.now);
    const std::vector<bool> matters = cone_of_influence(system_, roots);
    for (const Lit input : system_.inputs) {
      if (matters[input.var()]) before.bind(input, delayed(now_.copy(input)));
    }
    for (const Latch& latch : system_.latches) {
      if (matters[latch.current.var()])
        before.bind(latch.current, previous(now_.copy(latch.current)));
    }
    const auto state = [&](Lit condition, Lit fact) {
      proof_.invariants.push_back(aig_.make_implies(condition, fact));
    };
    for (const Latch& latch : system_.latches) {
      if (matters[latch.current.var()])
        state(has_started, aig_.make_equal(now_.copy(latch.current), before.copy(latch.next)));
    }
    for (const Lit constraint : std::span(system_.constraints).first(stabilised.own_constraints))
      state(has_started, before.copy(constraint));
    add_digit(~has_started);

    std::map<Lit, std::size_t> needed_by;
    for (const Stabilised::Fact& fact : stabilised.facts) {
      const Lit now = now_.copy(fact.now);
      if (fact.kind == Stabilised::Fact::Kind::steady) {
        add_digit(now);
        add_digit(aig_.make_xor(now, before.copy(fact.now)));
      } else if (fact.kind == Stabilised::Fact::Kind::lasting) {
        require_for(needed_by[now] = fact.signal, now);
      } else {
        const Lit was_broken = delayed(kFalse);
        const Lit is_kept = aig_.make_and(~was_broken, now_.copy(fact.next));
        proof_.history.back().next = ~is_kept;
        state(was_broken, has_started);
        state(aig_.make_and(has_started, ~was_broken), before.copy(fact.next));
        state(aig_.make_and(is_constrained_, was_broken), ~now);
        is_constrained_ = aig_.make_and(is_constrained_, is_kept);
        add_digit(is_kept);
        require_for(needed_by.at(now), is_kept);
      }
    }
  }

  /// For each signal, whether it has had its turn in this round. The last one's ends the round.
  std::vector<Lit> add_turns() {
    if (signals_.empty()) return {};
    std::vector<Lit> had_turn;
    const std::size_t first_latch = proof_.history.size();
    while (had_turn.size() + 1 < signals_.size()) had_turn.push_back(delayed(kFalse));
    const auto is_served = [&](std::size_t i) {
      return aig_.make_and(i == 0 ? kTrue : had_turn[i - 1], now_.copy(signals_[i]));
    };
    const Lit round_ends = is_served(had_turn.size());
    for (std::size_t i = 0; i < had_turn.size(); ++i) {
      proof_.history[first_latch + i].next =
          aig_.make_and(~round_ends, aig_.make_or(had_turn[i], is_served(i)));
      if (i > 0) proof_.invariants.push_back(aig_.make_implies(had_turn[i], had_turn[i - 1]));
    }
    had_turn.push_back(kFalse);
    return had_turn;
  }

  /// The signals whose turns lie on the shortest way from the other state's turn to this one's.
  std::vector<Lit> turns_between(const std::vector<Lit>& had_turn) {
    std::vector<Lit> other;
    Lit round_ended = kFalse;
    for (const Lit here : had_turn) {
      other.push_back(in_other_state(here));
      round_ended = aig_.make_or(round_ended, aig_.make_and(other.back(), ~here));
    }
    std::vector<Lit> between;
    for (std::size_t i = 0; i < other.size(); ++i) {
      between.push_back(aig_.make_ite(round_ended, aig_.make_or(had_turn[i], ~other[i]),
                                      aig_.make_and(had_turn[i], ~other[i])));
    }
    return between;
  }

  Ranking finish(Lit at_most) {
    for (auto digit = digits_.rbegin(); digit != digits_.rend(); ++digit) {
      const Lit other = in_other_state(*digit);
      at_most = aig_.make_or(aig_.make_and(~*digit, other),
                             aig_.make_and(aig_.make_or(~*digit, other), at_most));
    }
    ranking_.at_most = at_most;
    return std::move(ranking_);
  }

  const TransitionSystem& system_;
  Ranking ranking_;
  Proof& proof_ = ranking_.proof;
  Aig& aig_ = proof_.aig;
  AigCopier now_;
  const std::vector<Lit>& signals_;
  std::map<Lit, Lit> previous_;
  /// The most significant first.
  std::vector<Lit> digits_;
  /// No fact so far rules out a fair loop through this state.
  Lit may_be_fair_ = kTrue;
  /// The run has kept to the constraints that stabilising added, so the inner proof applies.
  Lit is_constrained_ = kTrue;
};

void state_property(Proof& proof, const TransitionSystem& translation) {
  proof.invariants.push_back(
      ~proof.copier_from(translation).copy(translation.properties[0].target));
}

}  // namespace

Ranking rank_by_laps(const Stabilised& stabilised, const TransitionSystem& counter, Proof proof) {
  state_property(proof, counter);
  return RankingBuilder(stabilised).by_laps(counter, proof);
}

std::optional<Ranking> rank_by_reachability(const Stabilised& stabilised,
                                            const TransitionSystem& closer, Proof proof) {
  std::vector<Lit> watched;
  for (const Latch& latch : proof.history) watched.push_back(latch.next);
  const std::vector<bool> cone = proof.aig.cone(watched);
  const auto is_watched = [&](Lit leaf) { return cone[leaf.var()]; };
  const TransitionSystem& system = stabilised.system;
  if (std::ranges::any_of(std::span(proof.inputs).subspan(system.inputs.size()), is_watched) ||
      std::ranges::any_of(std::span(proof.latches).subspan(system.latches.size()), is_watched)) {
    return std::nullopt;
  }
  state_property(proof, closer);
  return RankingBuilder(stabilised).by_reachability(proof);
}

}  // namespace kavy
