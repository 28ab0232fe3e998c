#include "sva/random_property.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

namespace kavy::test {

using sva::Expr;
using sva::Form;

namespace {

constexpr std::size_t kSignals = 3;
constexpr std::uint32_t kDataWidth = 2;
/// Positions among the inputs, after the signals.
enum Special : std::size_t { kData = kSignals, kFirstTick, kSecondTick, kEnable, kRare, kInputs };

}  // namespace

RandomProperty::RandomProperty(WordBuilder& words, Random& random)
    : words_(words), random_(random) {
  for (std::size_t i = 0; i < kInputs; ++i) {
    inputs_.push_back(words.fresh(i == kData || i >= kFirstTick ? kDataWidth : 1));
  }
}

NodeId RandomProperty::signal() {
  const NodeId input = inputs_[random_.below(kSignals)];
  return one_in(3) ? words_.invert(input) : input;
}

NodeId RandomProperty::condition() {
  if (const std::size_t local = random_.below(2); (assigned_ >> local & 1U) != 0 && !one_in(3)) {
    const NodeId variable = made_.locals[local].placeholder;
    return words_.make(random_.coin() ? Op::neq : Op::ulte, variable, inputs_[kData]);
  }
  if (one_in(8)) return words_.bit(!one_in(8));
  const NodeId first = signal();
  return one_in(3) ? words_.either(first, signal()) : first;
}

sva::Range RandomProperty::range() {
  const auto least = static_cast<std::uint32_t>(random_.below(one_in(4) ? 5 : 3));
  if (one_in(4)) return {least, sva::kUnbounded};
  return {least, least + static_cast<std::uint32_t>(random_.below(4))};
}

Expr RandomProperty::node(Form form, std::size_t clock) {
  return {.form = form, .strong = random_.coin(), .clock = clock};
}

Expr RandomProperty::assignment(Expr matched) {
  Expr expr = node(Form::assign, matched.clock);
  expr.operands = {std::move(matched)};
  do {
    const std::size_t local = random_.below(2);
    const std::size_t other = random_.below(2);
    NodeId value = one_in(5) ? words_.constant(kDataWidth, 1) : inputs_[kData];
    if ((assigned_ >> other & 1U) != 0 && random_.coin()) {
      value = words_.make(Op::add, value, made_.locals[other].placeholder);
    }
    expr.assignments.push_back({local, value});
    assigned_ |= 1U << local;
  } while (one_in(4));
  return expr;
}

Expr RandomProperty::sequence(int depth, std::size_t clock, bool may_change_clock) {
  static constexpr std::array kForms = {
      Form::delay,     Form::delay,  Form::delay,          Form::delay,        Form::repeat,
      Form::repeat,    Form::go_to,  Form::nonconsecutive, Form::sequence_and, Form::sequence_or,
      Form::intersect, Form::within, Form::throughout,     Form::first_match};
  Expr expr =
      node(depth <= 0 || one_in(5) ? Form::boolean : kForms[random_.below(kForms.size())], clock);
  expr.range = range();
  const unsigned before = assigned_;
  const auto add = [&] { expr.operands.push_back(sequence(depth - 1, clock, false)); };
  switch (expr.form) {
    case Form::delay:
      if (may_change_clock && one_in(3)) {
        expr.range.least = expr.range.most = random_.coin() ? 1 : 0;
        add();
        expr.operands.push_back(sequence(depth - 1, random_.below(made_.clocks.size()), true));
        break;
      }
      if (!one_in(4)) add();
      add();
      break;
    case Form::throughout:
      expr.condition = condition();
      add();
      break;
    case Form::first_match:
    case Form::repeat:
      add();
      if (expr.form == Form::repeat && expr.range.least == 0) assigned_ = before;
      break;
    case Form::sequence_and:
    case Form::sequence_or:
    case Form::intersect:
    case Form::within: {
      add();
      const unsigned left = std::exchange(assigned_, before);
      add();
      assigned_ = expr.form == Form::sequence_or ? left & assigned_ : left | assigned_;
      break;
    }
    default:
      expr.condition = condition();
  }
  const bool assigns = !made_.locals.empty() && one_in(assigned_ == 0 ? 2 : 6);
  return assigns ? assignment(std::move(expr)) : expr;
}

Expr RandomProperty::property(int depth, std::size_t clock) {
  if (one_in(4)) clock = random_.below(made_.clocks.size());
  constexpr auto kFirst = static_cast<std::size_t>(Form::matches);
  constexpr auto kCount = static_cast<std::size_t>(Form::sync_reject_on) - kFirst + 1;
  Expr expr = node(depth <= 0  ? Form::matches
                   : one_in(4) ? Form::implication
                               : static_cast<Form>(kFirst + random_.below(kCount)),
                   clock);
  const unsigned before = assigned_;
  const auto add = [&] { expr.operands.push_back(property(depth - 1 - one_in(3), clock)); };
  const auto add_sequence = [&] {
    expr.operands.push_back(sequence(static_cast<int>(random_.below(4)), clock, true));
  };
  switch (expr.form) {
    case Form::matches:
      add_sequence();
      break;
    case Form::implication:
    case Form::followed_by:
      expr.range.least = expr.range.most = random_.coin() ? 1 : 0;
      add_sequence();
      add();
      break;
    case Form::if_else:
      expr.condition = condition();
      add();
      if (random_.coin()) add();
      break;
    case Form::negation:
    case Form::always:
    case Form::eventually:
      expr.range = range();
      // The language has no others.
      if (expr.range.most == sva::kUnbounded) expr.strong = expr.form == Form::eventually;
      add();
      break;
    case Form::accept_on:
    case Form::reject_on:
    case Form::sync_accept_on:
    case Form::sync_reject_on:
      expr.condition = words_.both(inputs_[0], words_.make(Op::redand, inputs_[kData]));
      if (one_in(3)) expr.condition = signal();
      add();
      break;
    default:
      add();
      add();
  }
  assigned_ = before;
  return expr;
}

/// Overlapping attempts of this form hold different values, so they need different registers.
Expr RandomProperty::data_check() {
  Expr expr = node(Form::implication, 0);
  expr.range.least = expr.range.most = random_.coin() ? 1 : 0;
  expr.operands.push_back(assignment(sequence(0, 0, false)));
  expr.operands.push_back(random_.coin() ? sequence(2, 0, true) : property(1, 0));
  return expr;
}

sva::Assertion RandomProperty::assertion(bool is_sequence) {
  const auto mostly = [&](Special input) { return words_.any(inputs_[input]); };
  const auto rarely = [&](Special input) { return words_.make(Op::redand, inputs_[input]); };
  made_.place = "random";
  if (one_in(4)) made_.clocks[0].enable = mostly(kFirstTick);
  if (one_in(6)) made_.clocks.push_back({{}, mostly(kSecondTick)});
  if (one_in(3)) made_.locals = {{"x", words_.fresh(kDataWidth)}, {"y", words_.fresh(kDataWidth)}};
  made_.property =
      is_sequence ? sequence(3, 0, true) : property(static_cast<int>(random_.below(4)), 0);
  if (is_sequence) return made_;
  if (!made_.locals.empty() && random_.coin()) made_.property = data_check();
  made_.is_initial = one_in(4);
  if (!made_.is_initial && random_.coin()) made_.enable = rarely(kEnable);
  if (one_in(4)) made_.disable = words_.both(rarely(kRare), inputs_[1]);
  return made_;
}

std::string to_text(const Expr& expr) {
  std::string text =
      fmt::format("(form {} [{}:{}] {} @{}", static_cast<int>(expr.form), expr.range.least,
                  static_cast<int>(expr.range.most), expr.strong ? "strong" : "weak", expr.clock);
  if (expr.condition != kNoNode) text += fmt::format(" n{}", expr.condition);
  for (const Expr& operand : expr.operands) text += " " + to_text(operand);
  for (const auto [local, value] : expr.assignments) text += fmt::format(" v{}=n{}", local, value);
  return text + ")";
}

}  // namespace kavy::test
