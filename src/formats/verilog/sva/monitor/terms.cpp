#include "formats/verilog/sva/monitor/terms.hpp"

#include <fmt/core.h>

#include <set>
#include <utility>

namespace kavy::sva {

TermId Terms::add(Term term, const TermFacts& facts) {
  allowance_.spend(1 + term.parts.size());
  const auto [entry, is_new] = ids_.try_emplace(std::move(term), entries_.size());
  if (is_new) entries_.push_back({&entry->first, facts});
  return entry->second;
}

TermId Terms::test(Ticking clock, NodeId condition) {
  return add({.kind = Kind::test, .tick = clock.tick, .condition = condition},
             {.reads = variables_.read_by(condition), .is_unbounded = clock.may_stop});
}

TermId Terms::update(const Updates& updates) {
  TermFacts known;
  for (const auto& [variable, value] : updates) {
    known.reads |= variables_.read_by(value);
    known.may_write = known.always_writes |= only(variable);
  }
  return add({.kind = Kind::update, .updates = updates}, known);
}

TermFacts Terms::in_series(TermId a, TermId b, bool b_is_optional) const {
  const TermFacts& first = facts(a);
  const TermFacts& second = facts(b);
  return {first.reads | (second.reads & ~first.always_writes),
          first.always_writes | (b_is_optional ? 0 : second.always_writes),
          first.may_write | second.may_write, first.is_unbounded || second.is_unbounded};
}

TermId Terms::then(TermId a, TermId b, bool b_is_optional) {
  if (a == kNoTerm || b == kNoTerm) return b_is_optional ? a : kNoTerm;
  return add({.kind = Kind::then, .parts = {a, b}, .least = b_is_optional ? 0U : 1U},
             in_series(a, b, b_is_optional));
}

TermId Terms::fuse(TermId a, TermId b) {
  if (a == kNoTerm || b == kNoTerm) return kNoTerm;
  return add({Kind::fuse, {a, b}}, in_series(a, b, false));
}

TermId Terms::choice(const std::vector<TermId>& options) {
  std::set<TermId> members;
  for (const TermId option : options) {
    if (option == kNoTerm) continue;
    const Term& term = *entries_[option].term;
    if (term.kind == Kind::choice) {
      members.insert(term.parts.begin(), term.parts.end());
    } else {
      members.insert(option);
    }
  }
  if (members.size() < 2) return members.empty() ? kNoTerm : *members.begin();
  TermFacts known = facts(*members.begin());
  for (const TermId member : members) {
    known.reads |= facts(member).reads;
    known.always_writes &= facts(member).always_writes;
    known.may_write |= facts(member).may_write;
    known.is_unbounded = known.is_unbounded || facts(member).is_unbounded;
  }
  return add({Kind::choice, {members.begin(), members.end()}}, known);
}

TermId Terms::in_parallel(Kind kind, TermId a, TermId b) {
  if (a == kNoTerm || b == kNoTerm) return kNoTerm;
  const TermFacts& left = facts(a);
  const TermFacts& right = facts(b);
  const VariableSet shared =
      (left.may_write & (right.may_write | right.reads)) | (right.may_write & left.reads);
  if (shared != 0) {
    throw Refusal(fmt::format(
        "both sides of an and, intersect, within or throughout use the local variable {}, and one "
        "assigns it; give each side its own",
        variables_.name(shared)));
  }
  const bool is_unbounded = kind == Kind::both ? left.is_unbounded || right.is_unbounded
                                               : left.is_unbounded && right.is_unbounded;
  return add({kind, {a, b}}, {left.reads | right.reads, left.always_writes | right.always_writes,
                              left.may_write | right.may_write, is_unbounded});
}

TermId Terms::intersect(TermId a, TermId b) { return in_parallel(Kind::intersect, a, b); }
TermId Terms::both(TermId a, TermId b) { return in_parallel(Kind::both, a, b); }

TermId Terms::first_match(TermId a) {
  return a == kNoTerm ? kNoTerm : add({Kind::first_match, {a}}, facts(a));
}

TermId Terms::repeat(TermId body, Range range) {
  if (body == kNoTerm || range.most == 1) return body;
  TermFacts known = facts(body);
  known.is_unbounded = known.is_unbounded || range.most == kUnbounded;
  return add({Kind::repeat, {body}, range.least, range.most}, known);
}

TermId Terms::loop(Term like, TermId rest_of_round) {
  like.parts[0] = rest_of_round;
  TermFacts known = in_series(rest_of_round, like.parts[1], true);
  known.reads |= only(like.counter);
  known.may_write |= only(like.counter);
  return add(std::move(like), known);
}

TermId Terms::count(TermId body, Variable counter, std::uint32_t rounds, bool is_exact) {
  if (body == kNoTerm) return kNoTerm;
  const Term term = {.kind = Kind::loop,
                     .parts = {body, body},
                     .least = is_exact ? rounds : 1,
                     .most = rounds,
                     .counter = counter};
  return with_counter_cleared(counter, loop(term, body));
}

TermId Terms::window(TermId tick, TermId last, Variable counter, std::uint32_t longest) {
  if (last == kNoTerm) return kNoTerm;
  TermFacts known = in_series(tick, last, false);
  known.reads |= only(counter);
  known.may_write |= only(counter);
  return with_counter_cleared(
      counter,
      add({.kind = Kind::window, .parts = {tick, last}, .most = longest, .counter = counter},
          known));
}

TermId Terms::with_counter_cleared(Variable counter, TermId term) {
  WordBuilder& words = variables_.words();
  return fuse(update({{counter, words.constant(words.width(variables_.placeholder(counter)), 0)}}),
              term);
}

/// Done a step early, the clearing spares a state that differs from the next in nothing else.
TermId Terms::hoist_clearing(TermId id, Updates& updates) {
  const Term& term = *entries_[id].term;
  if (term.kind == Kind::then)
    return then(hoist_clearing(term.parts[0], updates), term.parts[1], term.least == 0);
  if (term.kind != Kind::fuse) return id;
  const Term& first = *entries_[term.parts[0]].term;
  if (first.kind != Kind::update) return id;
  for (const auto& [counter, zero] : first.updates) updates[counter] = zero;
  return term.parts[1];
}

}  // namespace kavy::sva
