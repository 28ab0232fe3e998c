#include "formats/verilog/sva/triggers.hpp"

#include <utility>

namespace kavy::sva {

std::optional<Expr> trigger_of(const Expr& property, NodeId truth) {
  const std::vector<Expr>& operands = property.operands;
  const auto inner = [&](std::size_t i) { return trigger_of(operands[i], truth); };
  const auto like = [&](Form form, std::vector<Expr> parts) {
    return Expr{form, std::move(parts), property.condition, property.range, true,
                {},   property.clock};
  };
  Expr always_true = boolean(truth);
  always_true.clock = property.clock;

  switch (property.form) {
    case Form::implication:
      return like(Form::followed_by, {operands[0], inner(1).value_or(always_true)});
    case Form::implies: {
      const Expr& antecedent = operands[0];
      if (!is_sequence(antecedent.form) && antecedent.form != Form::matches) return inner(1);
      const Expr matched = antecedent.form == Form::matches
                               ? like(Form::matches, antecedent.operands)
                               : like(Form::matches, {antecedent});
      return like(Form::property_and, {matched, inner(1).value_or(always_true)});
    }
    case Form::if_else: {
      const Expr then = inner(0).value_or(always_true);
      if (operands.size() == 1) return like(Form::followed_by, {like(Form::boolean, {}), then});
      if (const auto otherwise = inner(1); otherwise || inner(0)) {
        return like(Form::if_else, {then, otherwise.value_or(always_true)});
      }
      return {};
    }
    case Form::property_and:
    case Form::property_or: {
      const auto left = inner(0);
      const auto right = inner(1);
      if (left && right) return like(Form::property_or, {*left, *right});
      return {};
    }
    case Form::always:
    case Form::eventually:
      if (const auto trigger = inner(0)) return like(Form::eventually, {*trigger});
      return {};
    case Form::accept_on:
    case Form::reject_on:
      if (const auto trigger = inner(0)) return like(Form::reject_on, {*trigger});
      return {};
    case Form::sync_accept_on:
    case Form::sync_reject_on:
      if (const auto trigger = inner(0)) return like(Form::sync_reject_on, {*trigger});
      return {};
    default:
      return {};
  }
}

Expr without_vacuity(const Expr& property, NodeId truth) {
  const std::optional<Expr> trigger = trigger_of(property, truth);
  return trigger ? Expr{Form::property_and, {property, *trigger}} : property;
}

}  // namespace kavy::sva
