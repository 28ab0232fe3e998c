#include "formats/verilog/sva/monitor/sequences.hpp"

#include <algorithm>
#include <stdexcept>

namespace kavy::sva {
namespace {

std::uint32_t plus_one(std::uint32_t bound) { return bound == kUnbounded ? bound : bound + 1; }
std::uint32_t minus_one(std::uint32_t bound) { return bound == kUnbounded ? bound : bound - 1; }

}  // namespace

TermId Sequences::test(const Expr& where, NodeId condition) {
  return terms_.test(attempts_.clocks[where.clock], condition);
}

TermId Sequences::antecedent(const Expr& property) {
  const Matches matches = translate(property.operands[0]);
  return property.range.least == 0 ? matches.steps : concat(matches, any_tick(property)).steps;
}

TermId Sequences::ticks_in_range(const Expr& property) {
  const Range range = {property.range.least + 1, plus_one(property.range.most)};
  return repeat(property, any_tick(property), range).steps;
}

std::set<CountingPlan::Repetition> Sequences::repetitions(VariableSet counters) const {
  std::set<CountingPlan::Repetition> found;
  for (const auto& [repetition, counter] : counters_) {
    if ((counters & only(counter)) != 0) found.insert(repetition);
  }
  return found;
}

Sequences::Matches Sequences::translate(const Expr& sequence) {
  if (!translated_.contains(&sequence)) translated_[&sequence] = translate_anew(sequence);
  return translated_[&sequence];
}

Sequences::Matches Sequences::translate_anew(const Expr& sequence) {
  std::vector<Matches> parts;
  for (const Expr& operand : sequence.operands) parts.push_back(translate(operand));
  switch (sequence.form) {
    case Form::boolean:
      return {test(sequence, sequence.condition)};
    case Form::assign:
      return assign(sequence);
    case Form::delay:
      return delay(sequence);
    case Form::repeat:
      return repeat(sequence, parts[0], sequence.range);
    case Form::go_to:
      return go_to(sequence);
    case Form::nonconsecutive: {
      const Matches counted = go_to(sequence);
      return concat(counted, star(test(sequence, variables_.words().invert(sequence.condition))));
    }
    case Form::sequence_and:
      return {terms_.choice({terms_.both(parts[0].steps, parts[1].steps),
                             parts[0].empty ? parts[1].steps : kNoTerm,
                             parts[1].empty ? parts[0].steps : kNoTerm}),
              parts[0].empty && parts[1].empty};
    case Form::sequence_or:
      return {terms_.choice({parts[0].steps, parts[1].steps}), parts[0].empty || parts[1].empty};
    case Form::intersect:
      return intersect(parts[0], parts[1]);
    case Form::within: {
      const Matches padding = star(any_tick(sequence).steps);
      return intersect(concat(padding, concat(parts[0], padding)), parts[1]);
    }
    case Form::throughout:
      return intersect(star(test(sequence, sequence.condition)), parts[0]);
    case Form::first_match:
      if (parts[0].empty) return {kNoTerm, true};
      if (parts[0].steps != kNoTerm) monotone_counters_ &= ~terms_.facts(parts[0].steps).may_write;
      return {terms_.first_match(parts[0].steps)};
    default:
      throw std::logic_error("a property stands for a sequence");
  }
}

Sequences::Matches Sequences::any_tick(const Expr& where) {
  return {test(where, variables_.words().bit(true))};
}

Sequences::Matches Sequences::star(TermId body) {
  return {terms_.repeat(body, {1, kUnbounded}), true};
}

Sequences::Matches Sequences::concat(Matches a, Matches b) {
  return {terms_.choice({terms_.then(a.steps, b.steps, b.empty), a.empty ? b.steps : kNoTerm}),
          a.empty && b.empty};
}

Sequences::Matches Sequences::intersect(Matches a, Matches b) {
  return {terms_.intersect(a.steps, b.steps), a.empty && b.empty};
}

Sequences::Matches Sequences::delay(const Expr& sequence) {
  const Range range = sequence.range;
  const Matches last = translate(sequence.operands.back());
  if (sequence.operands.size() == 1) return after_gap(sequence, range, last);
  const Matches first = translate(sequence.operands[0]);
  const TermId fused = range.least == 0 ? terms_.fuse(first.steps, last.steps) : kNoTerm;
  if (range.most == 0) return {fused};
  const Range gap = {std::max(range.least, 1U) - 1, minus_one(range.most)};
  const Matches apart = concat(first, after_gap(sequence, gap, last));
  return {terms_.choice({fused, apart.steps}), apart.empty};
}

Sequences::Matches Sequences::after_gap(const Expr& where, Range gap, Matches last) {
  const Matches tick = any_tick(where);
  const std::uint32_t slack = gap.most - gap.least;
  const bool is_window = gap.most != kUnbounded && !last.empty;
  const auto counter = is_window ? counter_for(where, false, slack, slack) : std::nullopt;
  if (!counter) return concat(repeat(where, tick, gap), last);
  const TermId window = terms_.window(tick.steps, last.steps, *counter, slack);
  return concat(rounds(where, tick.steps, gap.least, true), {window});
}

Sequences::Matches Sequences::assign(const Expr& sequence) {
  Updates updates;
  for (const LocalAssignment& each : sequence.assignments) {
    updates = variables_.compose(updates, {{each.local, each.value}});
  }
  const TermId matched = term(sequence.operands[0]);
  return {terms_.fuse(matched, terms_.update(updates))};
}

Sequences::Matches Sequences::go_to(const Expr& sequence) {
  const Matches waiting = star(test(sequence, variables_.words().invert(sequence.condition)));
  return repeat(sequence, concat(waiting, {test(sequence, sequence.condition)}), sequence.range);
}

Sequences::Matches Sequences::repeat(const Expr& where, Matches body, Range range) {
  const bool empty = body.empty || range.least == 0;
  const std::uint32_t least = empty ? 1 : range.least;
  if (range.most == 0) return {kNoTerm, true};
  if (range.most == least) return {rounds(where, body.steps, least, true).steps, empty};
  const Matches fixed = rounds(where, body.steps, least - 1, true);
  const Matches free = range.most == kUnbounded
                           ? Matches{star(body.steps).steps}
                           : rounds(where, body.steps, range.most - least + 1, false);
  return {concat(fixed, free).steps, empty};
}

Sequences::Matches Sequences::rounds(const Expr& where, TermId body, std::uint32_t count,
                                     bool is_exact) {
  if (count == 0) return {kNoTerm, true};
  if (const auto counter = counter_for(where, is_exact, count, count - 1)) {
    return {terms_.count(body, *counter, count, is_exact)};
  }
  return {terms_.repeat(body, {is_exact ? count : 1, count})};
}

std::optional<Variable> Sequences::counter_for(const Expr& where, bool is_exact,
                                               std::uint32_t count, std::uint32_t largest) {
  const CountingPlan::Repetition repetition(&where, is_exact);
  if (counters_.contains(repetition)) return counters_[repetition];
  if (count <= plan_.longest_unrolled || plan_.uncounted.contains(repetition) ||
      variables_.size() == Variables::kMost) {
    return {};
  }
  const Variable counter = counters_[repetition] = variables_.add_counter(largest);
  if (!is_exact) monotone_counters_ |= only(counter);
  return counter;
}

}  // namespace kavy::sva
