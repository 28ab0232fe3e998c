// How each kind of term takes a step.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/verilog/sva/monitor/terms.hpp"

namespace kavy::sva {

const std::vector<Move>& Terms::moves(TermId term) {
  Entry& entry = entries_[term];
  if (!entry.moves) entry.moves = merged(derive(*entry.term));
  return *entry.moves;
}

/// Moves that differ only in their rest become one, which puts the choice off to a later step.
/// That keeps `##[1:9] b` deterministic.
Terms::Moves Terms::merged(Moves all) {
  allowance_.spend(all.size());
  std::ranges::sort(all);
  Moves result;
  for (Move& move : all) {
    Move* const last = result.empty() ? nullptr : &result.back();
    if (last != nullptr && last->guard == move.guard && last->updates == move.updates &&
        (last->rest == kNoTerm) == (move.rest == kNoTerm)) {
      last->rest = choice({last->rest, move.rest});
    } else {
      result.push_back(std::move(move));
    }
  }
  return result;
}

void Terms::chain(const Move& first, const Move& second, Moves& result) {
  allowance_.spend(1 + first.guard.size() + second.guard.size());
  Cube guard = first.guard;
  for (const Literal literal : second.guard) {
    if (!variables_.conjoin(guard, variables_.after(literal, first.updates))) return;
  }
  result.push_back(
      {std::move(guard), variables_.compose(first.updates, second.updates), second.rest});
}

Terms::Moves Terms::derive(const Term& term) {
  Moves result;
  switch (term.kind) {
    case Kind::test:
      return derive_test(term);
    case Kind::update:
      return {{{}, term.updates}};
    case Kind::then:
      return derive_then(term.parts[0], term.parts[1], term.least == 0);
    case Kind::fuse:
      return derive_fuse(term.parts[0], term.parts[1]);
    case Kind::choice:
      for (const TermId option : term.parts) {
        const Moves& more = moves(option);
        result.insert(result.end(), more.begin(), more.end());
      }
      break;
    case Kind::intersect:
    case Kind::both:
      return derive_parallel(term);
    case Kind::first_match:
      split_first_match(moves(term.parts[0]), {}, result);
      break;
    case Kind::repeat: {
      const Range others = {std::max(term.least, 2U) - 1,
                            term.most == kUnbounded ? kUnbounded : term.most - 1};
      return derive_then(term.parts[0], repeat(term.parts[0], others), term.least == 1);
    }
    case Kind::loop:
      return derive_loop(term);
    case Kind::window:
      return derive_window(term);
  }
  return result;
}

Terms::Moves Terms::derive_test(const Term& term) {
  const Literal tick = variables_.literal(term.tick);
  Moves result;
  chain({}, {{tick, variables_.literal(term.condition)}, {}}, result);
  chain({}, {{!tick}, {}, ids_.at(term)}, result);
  return result;
}

Terms::Moves Terms::derive_then(TermId a, TermId b, bool b_is_optional) {
  Moves result;
  for (const Move& move : moves(a)) {
    const bool ends = move.rest == kNoTerm;
    if (ends && b_is_optional) result.push_back(move);
    Move next = move;
    next.rest = ends ? hoist_clearing(b, next.updates) : then(move.rest, b, b_is_optional);
    result.push_back(std::move(next));
  }
  return result;
}

Terms::Moves Terms::derive_fuse(TermId a, TermId b) {
  Moves result;
  for (const Move& move : moves(a)) {
    if (move.rest != kNoTerm) {
      result.push_back({move.guard, move.updates, fuse(move.rest, b)});
      continue;
    }
    for (const Move& second : moves(b)) chain(move, second, result);
  }
  return result;
}

/// Neither side reads what the other writes, so their order within the step does not matter.
Terms::Moves Terms::derive_parallel(const Term& term) {
  Moves result;
  for (const Move& left : moves(term.parts[0])) {
    for (const Move& right : moves(term.parts[1])) {
      allowance_.spend(1);
      const bool one_ends = (left.rest == kNoTerm) != (right.rest == kNoTerm);
      if ((one_ends && term.kind == Kind::intersect) || contradict(left.guard, right.guard))
        continue;
      const TermId rest = one_ends ? std::min(left.rest, right.rest)
                                   : in_parallel(term.kind, left.rest, right.rest);
      chain(left, {right.guard, right.updates, rest}, result);
    }
  }
  return result;
}

std::pair<Literal, Updates> Terms::counting(Variable counter, std::uint32_t value) {
  WordBuilder& words = variables_.words();
  const NodeId now = variables_.placeholder(counter);
  const NodeId is_reached = words.equal(now, words.constant(words.width(now), value));
  const NodeId one = words.constant(words.width(now), 1);
  return {variables_.literal(is_reached), {{counter, words.make(Op::add, now, one)}}};
}

/// The counter has the number of ticks that have passed.
Terms::Moves Terms::derive_window(const Term& term) {
  const auto [is_full, counted] = counting(term.counter, term.most);
  Moves result = moves(term.parts[1]);
  for (const Move& move : moves(term.parts[0])) {
    chain(move, {{!is_full}, move.rest == kNoTerm ? counted : Updates(), ids_.at(term)}, result);
  }
  return result;
}

/// The counter has the number of finished rounds.
Terms::Moves Terms::derive_loop(const Term& term) {
  const auto [is_last, counted] = counting(term.counter, term.most - 1);
  Moves result;
  for (const Move& move : moves(term.parts[0])) {
    if (move.rest != kNoTerm) {
      result.push_back({move.guard, move.updates, loop(term, move.rest)});
      continue;
    }
    chain(move, {{is_last}, {}}, result);
    chain(move, {{!is_last}, counted, loop(term, term.parts[1])}, result);
    // Written like the move before, so that merged() can join the two.
    if (term.least == 1) chain(move, {{!is_last}, counted}, result);
  }
  return result;
}

/// The subset construction: splits cases until it is known which of the candidates are taken.
void Terms::split_first_match(const Moves& candidates, Cube known, Moves& result) {
  Moves possible;
  for (const Move& move : candidates) {
    allowance_.spend(1 + move.guard.size());
    if (!contradict(move.guard, known)) possible.push_back(move);
  }
  if (possible.empty()) return;
  const auto ends = [](const Move& move) { return move.rest == kNoTerm; };
  const bool may_end = std::ranges::any_of(possible, ends);
  for (const Move& move : possible) {
    if (may_end && !ends(move)) continue;
    const auto open = std::ranges::find_if(
        move.guard, [&](Literal literal) { return !contains(known, literal); });
    if (open == move.guard.end()) continue;
    Cube other = known;
    variables_.conjoin(known, *open);
    variables_.conjoin(other, !*open);
    split_first_match(possible, std::move(known), result);
    split_first_match(possible, std::move(other), result);
    return;
  }
  if (!may_end) result.push_back(join_threads(possible, known));
  for (const Move& move : possible) {
    if (ends(move)) result.push_back({known, move.updates});
  }
}

/// The threads under a first_match share one set of variables.
Move Terms::join_threads(const Moves& threads, const Cube& guard) {
  Move joined = {guard, {}};
  std::vector<TermId> rests;
  Updates needed;
  for (const Move& thread : threads) {
    rests.push_back(thread.rest);
    const TermFacts& rest = facts(thread.rest);
    const VariableSet kept = rest.reads | (variables_.locals() & ~rest.always_writes);
    for (Variable variable = 0; variable < variables_.size(); ++variable) {
      if ((kept & only(variable)) == 0) continue;
      const NodeId value = variables_.value_after(variable, thread.updates);
      if (value != variables_.placeholder(variable)) joined.updates[variable] = value;
      if (needed.try_emplace(variable, value).first->second == value) continue;
      if ((variables_.locals() & only(variable)) != 0) {
        throw Refusal(fmt::format(
            "under first_match, several values of the local variable {} can wait at once",
            variables_.name(only(variable))));
      }
      crowded_counters_ |= only(variable);
    }
  }
  joined.rest = first_match(choice(rests));
  return joined;
}

}  // namespace kavy::sva
