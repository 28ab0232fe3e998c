// The operators of sequences and properties.
#include "formats/verilog/slang/property_reader.hpp"

namespace kavy::lowering {
namespace {

using Kind = ast::AssertionExprKind;
using sva::Form;

sva::Range range_of(ast::SequenceRange range) {
  return {range.min, range.max.value_or(sva::kUnbounded)};
}

bool is_in_parentheses(const ast::AssertionExpr& source) {
  const syntax::SyntaxNode* node = source.syntax;
  return node != nullptr && (node->kind == syntax::SyntaxKind::ParenthesizedSequenceExpr ||
                             node->kind == syntax::SyntaxKind::ParenthesizedPropertyExpr);
}

}  // namespace

bool admits_empty(const ast::AssertionExpr& source) {
  return source.checkNondegeneracy().status.has(ast::NondegeneracyStatus::AdmitsEmpty);
}

bool runs_on(const sva::Expr& sequence, std::size_t clock) {
  return sequence.clock == clock &&
         std::ranges::all_of(sequence.operands,
                             [&](const sva::Expr& part) { return runs_on(part, clock); });
}

std::size_t leading_clock(const sva::Expr& expr) {
  switch (expr.form) {
    case Form::boolean:
    case Form::go_to:
    case Form::nonconsecutive:
    case Form::if_else:
    case Form::always:
    case Form::eventually:
    case Form::until:
    case Form::until_with:
      return expr.clock;
    case Form::delay:
      return expr.operands.size() == 1 ? expr.clock : leading_clock(expr.operands[0]);
    default:
      return leading_clock(expr.operands[0]);
  }
}

sva::Expr PropertyReader::on_clock(Form form) { return {.form = form, .clock = clock()}; }

NodeId PropertyReader::condition(const ast::Expression& expression) {
  note_signals(expression);
  const auto* distribution = expression.as_if<ast::DistExpression>();
  if (distribution == nullptr) return executor_.truth(expression);
  // Weights say nothing to a proof, except that a value of weight 0 does not occur.
  const NodeId value = executor_.value(distribution->left());
  NodeId is_listed = words_.bit(false);
  NodeId is_possible = words_.bit(false);
  for (const auto& [set, weight] : distribution->items()) {
    const NodeId is_member = executor_.is_inside(value, distribution->left().type->isSigned(), set);
    const NodeId has_weight = weight ? executor_.truth(*weight->expr) : words_.bit(true);
    is_listed = words_.either(is_listed, is_member);
    is_possible = words_.either(is_possible, words_.both(is_member, has_weight));
  }
  if (distribution->defaultWeight() == nullptr) return is_possible;
  return words_.ite(is_listed, is_possible, executor_.truth(*distribution->defaultWeight()->expr));
}

sva::Expr PropertyReader::as_property(Expr expr) const {
  if (!is_sequence(expr.form) || assertion_.directive != sva::Directive::cover) return expr;
  return {.form = Form::matches, .operands = {std::move(expr)}, .strong = true};
}

sva::Expr PropertyReader::property(const ast::AssertionExpr& source) {
  Expr expr = enclosed(source, Wanted::property);
  if (is_sequence(expr.form) && admits_empty(source)) {
    draft_.messages.warn(
        place_,
        "a sequence that is a property must not match the empty run, so that match does not count");
  }
  return as_property(std::move(expr));
}

sva::Expr PropertyReader::enclosed(const ast::AssertionExpr& source, Wanted wanted) {
  const draft::ProcessId outside = executor_.assertion_clock_;
  Expr expr = lower_kind(source, wanted);
  // Where there was none, any is better than every step.
  if (outside != draft::kNoProcess) executor_.assertion_clock_ = outside;
  return expr;
}

sva::Expr PropertyReader::lower(const ast::AssertionExpr& source, Wanted wanted) {
  return is_in_parentheses(source) ? enclosed(source, wanted) : lower_kind(source, wanted);
}

sva::Expr PropertyReader::lower_kind(const ast::AssertionExpr& source, Wanted wanted) {
  words_.effort().spend(20);
  switch (source.kind) {
    case Kind::Simple:
      return simple(source.as<ast::SimpleAssertionExpr>(), wanted);
    case Kind::SequenceConcat:
      return concatenation(source.as<ast::SequenceConcatExpr>());
    case Kind::SequenceWithMatch: {
      const auto& matched = source.as<ast::SequenceWithMatchExpr>();
      return repeated(with_assignments(lower(matched.expr, Wanted::sequence), matched.matchItems),
                      matched.repetition);
    }
    case Kind::FirstMatch: {
      const auto& first = source.as<ast::FirstMatchAssertionExpr>();
      Expr inner = enclosed(first.seq, Wanted::sequence);
      const std::size_t leading = leading_clock(inner);
      return with_assignments(
          {.form = Form::first_match, .operands = {std::move(inner)}, .clock = leading},
          first.matchItems);
    }
    case Kind::Unary:
      return unary(source.as<ast::UnaryAssertionExpr>());
    case Kind::Binary:
      return binary(source.as<ast::BinaryAssertionExpr>(), wanted);
    case Kind::Clocking:
      set_clock(source.as<ast::ClockingAssertionExpr>().clocking);
      return lower(source.as<ast::ClockingAssertionExpr>().expr, wanted);
    case Kind::StrongWeak: {
      const auto& marked = source.as<ast::StrongWeakAssertionExpr>();
      return {.form = Form::matches,
              .operands = {enclosed(marked.expr, Wanted::sequence)},
              .strong = marked.strength == ast::StrongWeakAssertionExpr::Strong};
    }
    case Kind::Abort:
      return abort(source.as<ast::AbortAssertionExpr>());
    case Kind::Conditional: {
      const auto& branch = source.as<ast::ConditionalAssertionExpr>();
      Expr expr = on_clock(Form::if_else);
      expr.condition = condition(branch.condition);
      expr.operands.push_back(property(branch.ifExpr));
      if (branch.elseExpr != nullptr) expr.operands.push_back(property(*branch.elseExpr));
      return expr;
    }
    case Kind::Case:
      return selection(source.as<ast::CaseAssertionExpr>());
    case Kind::DisableIff: {
      const auto& disabled = source.as<ast::DisableIffAssertionExpr>();
      if (&source != outermost_) {
        executor_.refuse(disabled.condition, "disable iff cannot stand inside another property",
                         "move it to the assertion, or write accept_on");
      }
      disable_ = &disabled.condition;
      return lower(disabled.expr, wanted);
    }
    default:
      draft_.messages.refuse(place_, "this form of property is not handled");
  }
}

sva::Expr PropertyReader::simple(const ast::SimpleAssertionExpr& source, Wanted wanted) {
  if (const auto* named = source.expr.as_if<ast::AssertionInstanceExpression>()) {
    return repeated(instance(*named, source.repetition ? Wanted::sequence : wanted),
                    source.repetition);
  }
  Expr expr = on_clock(Form::boolean);
  expr.condition = condition(source.expr);
  return repeated(std::move(expr), source.repetition);
}

sva::Expr PropertyReader::repeated(Expr body,
                                   const std::optional<ast::SequenceRepetition>& repetition) {
  if (!repetition) return body;
  const sva::Range range = range_of(repetition->range);
  if (repetition->kind == ast::SequenceRepetition::Consecutive) {
    const std::size_t leading = leading_clock(body);
    return {.form = Form::repeat, .operands = {std::move(body)}, .range = range, .clock = leading};
  }
  if (body.form != Form::boolean)
    draft_.messages.refuse(place_, "[-> and [= repeat only a boolean");
  body.form =
      repetition->kind == ast::SequenceRepetition::GoTo ? Form::go_to : Form::nonconsecutive;
  body.range = range;
  return body;
}

sva::Expr PropertyReader::concatenation(const ast::SequenceConcatExpr& source) {
  std::optional<Expr> so_far;
  for (const auto& [delay, delay_text, sequence] : source.elements) {
    if (!so_far && delay.max == 0U) {
      so_far = lower(*sequence, Wanted::sequence);
      continue;
    }
    Expr joined = on_clock(Form::delay);
    joined.range = range_of(delay);
    if (so_far) joined.operands.push_back(std::move(*so_far));
    joined.operands.push_back(lower(*sequence, Wanted::sequence));
    so_far = std::move(joined);
  }
  return std::move(*so_far);
}

sva::Expr PropertyReader::unary(const ast::UnaryAssertionExpr& source) {
  using Op = ast::UnaryAssertionOperator;
  if (source.op == Op::Not) return {Form::negation, {property(source.expr)}};
  const bool is_next = source.op == Op::NextTime || source.op == Op::SNextTime;
  const bool is_eventually = source.op == Op::Eventually || source.op == Op::SEventually;
  Expr expr = on_clock(is_eventually ? Form::eventually : Form::always);
  expr.strong =
      source.op == Op::SNextTime || source.op == Op::SAlways || source.op == Op::SEventually;
  expr.range = source.range ? range_of(*source.range)
               : is_next    ? sva::Range{1, 1}
                            : sva::Range{0, sva::kUnbounded};
  expr.operands.push_back(property(source.expr));
  return expr;
}

sva::Expr PropertyReader::implication(const ast::BinaryAssertionExpr& source, Form form,
                                      std::uint32_t delay) {
  Expr expr = {.form = form, .range = {delay, delay}};
  {
    const Executor::Scoped first_tick(
        executor_.first_tick_, std::min(executor_.first_tick_, Executor::FirstTick::standard));
    expr.operands.push_back(lower(source.left, Wanted::sequence));
  }
  expr.clock = clock();
  expr.operands.push_back(property(source.right));
  // Between two clocks, |=> leads to the next tick of the second, however soon that is.
  if (delay == 1 &&
      !(runs_on(expr.operands[0], expr.clock) && leading_clock(expr.operands[1]) == expr.clock)) {
    expr.clock = position_of(draft_.add({draft::Process::Kind::clocked, place_}));
  }
  return expr;
}

sva::Expr PropertyReader::and_or(const ast::BinaryAssertionExpr& source, Wanted wanted) {
  const bool is_and = source.op == ast::BinaryAssertionOperator::And;
  const bool as_properties = is_and && wanted == Wanted::property && !admits_empty(source.left) &&
                             !admits_empty(source.right);
  Expr left = enclosed(source.left, as_properties ? wanted : Wanted::sequence);
  Expr right = enclosed(source.right, as_properties ? wanted : Wanted::sequence);
  const std::size_t leading = leading_clock(left);
  if (!as_properties && is_sequence(left.form) && is_sequence(right.form) &&
      runs_on(left, leading) && runs_on(right, leading)) {
    return {.form = is_and ? Form::sequence_and : Form::sequence_or,
            .operands = {std::move(left), std::move(right)},
            .clock = leading};
  }
  return {is_and ? Form::property_and : Form::property_or,
          {as_property(std::move(left)), as_property(std::move(right))}};
}

sva::Expr PropertyReader::binary(const ast::BinaryAssertionExpr& source, Wanted wanted) {
  using Op = ast::BinaryAssertionOperator;
  const auto of_properties = [&](Expr expr) {
    expr.operands.push_back(property(source.left));
    expr.operands.push_back(property(source.right));
    expr.strong = source.op == Op::SUntil || source.op == Op::SUntilWith;
    return expr;
  };
  switch (source.op) {
    case Op::And:
    case Op::Or:
      return and_or(source, wanted);
    case Op::Iff:
      return of_properties({Form::iff});
    case Op::Implies:
      return of_properties({Form::implies});
    case Op::Until:
    case Op::SUntil:
      return of_properties(on_clock(Form::until));
    case Op::UntilWith:
    case Op::SUntilWith:
      return of_properties(on_clock(Form::until_with));
    case Op::OverlappedImplication:
      return implication(source, Form::implication, 0);
    case Op::NonOverlappedImplication:
      return implication(source, Form::implication, 1);
    case Op::OverlappedFollowedBy:
      return implication(source, Form::followed_by, 0);
    case Op::NonOverlappedFollowedBy:
      return implication(source, Form::followed_by, 1);
    case Op::Intersect:
    case Op::Within:
    case Op::Throughout:
      break;
  }
  Expr expr = {source.op == Op::Within ? Form::within : Form::intersect};
  expr.operands.push_back(enclosed(source.left, Wanted::sequence));
  expr.operands.push_back(enclosed(source.right, Wanted::sequence));
  expr.clock = leading_clock(expr.operands[0]);
  if (source.op == Op::Throughout) {
    if (expr.operands[0].form != Form::boolean)
      draft_.messages.refuse(place_, "throughout follows a boolean");
    expr.form = Form::throughout;
    expr.condition = expr.operands[0].condition;
    expr.operands.erase(expr.operands.begin());
    expr.clock = leading_clock(expr.operands[0]);
  }
  if (!runs_on(expr, expr.clock)) {
    draft_.messages.refuse(place_,
                           "the operands of intersect, within and throughout need one clock");
  }
  return expr;
}

sva::Expr PropertyReader::selection(const ast::CaseAssertionExpr& source) {
  const Expr blank = on_clock(Form::if_else);
  // All are compared at the width of the widest, with signs only if all have them.
  std::uint32_t width = executor_.width_of(source.expr);
  bool is_signed = source.expr.type->isSigned();
  for (const auto& item : source.items) {
    for (const ast::Expression* label : item.expressions) {
      width = std::max(width, executor_.width_of(*label));
      is_signed = is_signed && label->type->isSigned();
    }
  }
  const auto widened = [&](const ast::Expression& expression) {
    note_signals(expression);
    return words_.resize(executor_.value(expression), width, is_signed);
  };
  const NodeId selector = widened(source.expr);
  std::vector<Expr> branches;
  for (const auto& item : source.items) {
    Expr branch = blank;
    branch.condition = words_.bit(false);
    for (const ast::Expression* label : item.expressions) {
      const NodeId matches =
          draft::matches(draft_, selector, widened(*label), draft::Wildcards::none);
      branch.condition = words_.either(branch.condition, matches);
    }
    branch.operands.push_back(property(*item.body));
    branches.push_back(std::move(branch));
  }
  if (source.defaultCase != nullptr) branches.push_back(property(*source.defaultCase));
  for (; branches.size() > 1; branches.pop_back()) {
    branches[branches.size() - 2].operands.push_back(std::move(branches.back()));
  }
  return std::move(branches.at(0));
}

sva::Expr PropertyReader::abort(const ast::AbortAssertionExpr& source) {
  const bool accepts = source.action == ast::AbortAssertionExpr::Accept;
  Expr expr = {accepts ? Form::accept_on : Form::reject_on};
  if (source.isSync) expr = on_clock(accepts ? Form::sync_accept_on : Form::sync_reject_on);
  expr.operands.push_back(property(source.expr));
  if (!source.isSync) expr.clock = leading_clock(expr.operands[0]);
  expr.condition = condition(source.condition);
  return expr;
}

}  // namespace kavy::lowering
