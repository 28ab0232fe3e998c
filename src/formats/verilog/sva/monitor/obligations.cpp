#include "formats/verilog/sva/monitor/obligations.hpp"

namespace kavy::sva {

Obligations::Obligations(const Attempts& attempts, Variables& variables, Terms& terms,
                         Sequences& sequences, Allowance& allowance)
    : attempts_(attempts),
      variables_(variables),
      terms_(terms),
      sequences_(sequences),
      allowance_(allowance) {
  // Number 0, which unused operands name.
  ids_[{}] = 0;
  entries_.emplace_back();
}

ObligationId Obligations::add(const Obligation& obligation) {
  allowance_.spend(1);
  if (const auto found = ids_.find(obligation); found != ids_.end()) return found->second;
  ObligationFacts known = {facts(obligation.a).reads | facts(obligation.b).reads,
                           obligation.is_strong, true, obligation.kind == Kind::every_match};
  if (obligation.kind == Kind::every_match || obligation.kind == Kind::some_match) {
    if (obligation.sequence == kNoTerm) {
      return add({obligation.kind == Kind::every_match ? Kind::truth : Kind::falsity});
    }
    const TermFacts& sequence = terms_.facts(obligation.sequence);
    known.reads = sequence.reads | (known.reads & ~sequence.always_writes);
    known.is_unbounded = sequence.is_unbounded;
  } else if (obligation.kind == Kind::accept || obligation.kind == Kind::reject) {
    if (variables_.read_by(obligation.condition) != 0) {
      throw Refusal("the condition of accept_on or reject_on reads a local variable");
    }
    known = facts(obligation.a);
  }
  entries_.push_back({obligation, known});
  return ids_[obligation] = static_cast<ObligationId>(entries_.size() - 1);
}

ObligationId Obligations::translate(const Expr& property, bool negated) {
  const std::pair key(&property, negated);
  if (!translated_.contains(key)) translated_[key] = translate_anew(property, negated);
  return translated_[key];
}

ObligationId Obligations::translate_anew(const Expr& property, bool negated) {
  WordBuilder& words = variables_.words();
  const NodeId tick = attempts_.clocks[property.clock].tick;
  // These build the obligation that is written, or under a negation its dual.
  const auto make = [&](Obligation written) {
    if (negated) written.kind = static_cast<Kind>(static_cast<unsigned>(written.kind) ^ 1U);
    if (negated) written.is_strong = !written.is_strong;
    return add(written);
  };
  const auto operand = [&](std::size_t i, bool opposite = false) {
    return translate(property.operands[i], negated != opposite);
  };
  const auto over = [&](Kind kind, TermId sequence, ObligationId then, bool is_strong) {
    return make({.kind = kind, .a = then, .sequence = sequence, .is_strong = is_strong});
  };
  const auto abort = [&](Kind kind, NodeId condition) {
    return make({.kind = kind, .a = operand(0), .condition = condition});
  };
  const auto branch = [&](std::size_t i, NodeId condition) {
    const ObligationId then = operand(i);
    return over(Kind::every_match, sequences_.test(property, condition), then, false);
  };
  // Operands are translated before sequences, so that ids do not depend on the compiler.
  const ObligationId truth = make({Kind::truth});
  switch (property.form) {
    case Form::matches:
      return over(Kind::some_match, sequences_.term(property.operands[0]), truth, property.strong);
    case Form::negation:
      return operand(0, true);
    case Form::property_and:
      return make({Kind::all, operand(0), operand(1)});
    case Form::property_or:
      return make({Kind::any, operand(0), operand(1)});
    case Form::iff:
      return make({Kind::any, make({Kind::all, operand(0), operand(1)}),
                   make({Kind::all, operand(0, true), operand(1, true)})});
    case Form::implies:
      return make({Kind::any, operand(0, true), operand(1)});
    case Form::implication:
    case Form::followed_by: {
      const bool is_implication = property.form == Form::implication;
      const ObligationId then = operand(1);
      return over(is_implication ? Kind::every_match : Kind::some_match,
                  sequences_.antecedent(property), then, !is_implication);
    }
    case Form::if_else:
      if (property.operands.size() == 1) return branch(0, property.condition);
      return make(
          {Kind::all, branch(0, property.condition), branch(1, words.invert(property.condition))});
    case Form::always:
    case Form::eventually: {
      const ObligationId then = operand(0);
      return over(property.form == Form::always ? Kind::every_match : Kind::some_match,
                  sequences_.ticks_in_range(property), then, property.strong);
    }
    case Form::until:
      return make({Kind::until, operand(0), operand(1), kNoTerm, tick, property.strong});
    case Form::until_with:
      return make({Kind::until, operand(0), make({Kind::all, operand(0), operand(1)}), kNoTerm,
                   tick, property.strong});
    case Form::accept_on:
      return abort(Kind::accept, property.condition);
    case Form::reject_on:
      return abort(Kind::reject, property.condition);
    case Form::sync_accept_on:
      return abort(Kind::accept, words.both(tick, property.condition));
    case Form::sync_reject_on:
      return abort(Kind::reject, words.both(tick, property.condition));
    default:
      return over(Kind::some_match, sequences_.term(property), truth, false);
  }
}

Formula Obligations::test(Literal literal, const Cube& known) const {
  if (const auto value = variables_.value(literal, known)) return Formula::constant(*value);
  return {.kind = Formula::Kind::literal, .literal = literal};
}

Formula Obligations::specialise(const Formula& formula, const Cube& known, const Updates& updates) {
  allowance_.spend(1);
  if (formula.kind == Formula::Kind::literal) {
    return test(variables_.after(formula.literal, updates), known);
  }
  if (formula.kind == Formula::Kind::next) {
    return Formula::next(formula.target, variables_.compose(updates, formula.updates));
  }
  std::vector<Formula> parts;
  for (const Formula& part : formula.parts) parts.push_back(specialise(part, known, updates));
  return formula.kind == Formula::Kind::all ? Formula::all(std::move(parts))
                                            : Formula::any(std::move(parts));
}

Formula Obligations::unfold(ObligationId obligation, const Cube& known, const Updates& updates) {
  Entry& entry = entries_[obligation];
  if (!entry.formula) entry.formula = derive(obligation);
  return specialise(*entry.formula, known, updates);
}

Formula Obligations::derive(ObligationId id) {
  const Obligation& obligation = entries_[id].obligation;
  switch (obligation.kind) {
    case Kind::truth:
    case Kind::falsity:
      return Formula::constant(obligation.kind == Kind::truth);
    case Kind::all:
      return Formula::all({unfold(obligation.a, {}), unfold(obligation.b, {})});
    case Kind::any:
      return Formula::any({unfold(obligation.a, {}), unfold(obligation.b, {})});
    case Kind::every_match:
    case Kind::some_match:
      return derive_matches(obligation);
    case Kind::until:
    case Kind::release:
      return derive_until(id);
    case Kind::accept:
    case Kind::reject:
      break;
  }
  return derive_abort(obligation);
}

Formula Obligations::derive_matches(const Obligation& obligation) {
  const bool is_universal = obligation.kind == Kind::every_match;
  const auto outer = is_universal ? Formula::all : Formula::any;
  const auto inner = is_universal ? Formula::any : Formula::all;
  std::vector<Formula> cases;
  for (const Move& move : terms_.moves(obligation.sequence)) {
    std::vector<Formula> parts;
    for (const Literal literal : move.guard)
      parts.push_back(test(is_universal ? !literal : literal));
    Obligation rest = obligation;
    rest.sequence = move.rest;
    parts.push_back(move.rest == kNoTerm ? unfold(obligation.a, move.guard, move.updates)
                                         : Formula::next(add(rest), move.updates));
    cases.push_back(inner(std::move(parts)));
  }
  return outer(std::move(cases));
}

Formula Obligations::derive_until(ObligationId id) {
  const Obligation& obligation = entries_[id].obligation;
  const auto outer = obligation.kind == Kind::until ? Formula::any : Formula::all;
  const auto inner = obligation.kind == Kind::until ? Formula::all : Formula::any;
  const Literal tick = variables_.literal(obligation.condition);
  const Formula at_tick = outer(
      {unfold(obligation.b, {tick}), inner({unfold(obligation.a, {tick}), Formula::next(id)})});
  return Formula::any(
      {Formula::all({test(tick), at_tick}), Formula::all({test(!tick), Formula::next(id)})});
}

Formula Obligations::derive_abort(const Obligation& obligation) {
  Formula inside = unfold(obligation.a, {});
  for_each_next(inside, [&](Formula& next) {
    next.target =
        add({.kind = obligation.kind, .a = next.target, .condition = obligation.condition});
  });
  const Literal aborts = variables_.literal(obligation.condition);
  return obligation.kind == Kind::accept ? Formula::any({test(aborts), inside})
                                         : Formula::all({test(!aborts), inside});
}

}  // namespace kavy::sva
