// Concurrent assertions.
#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {

void Executor::run_concurrent(const ast::ConcurrentAssertionStatement& statement) {
  draft::Check check = new_check(statement, statement.assertionKind);
  sva::Assertion assertion;
  assertion.directive = check.directive;
  assertion.is_initial = procedure_.process().kind == draft::Process::Kind::initial;
  if (!words_.is_ones(store_.path())) assertion.enable = store_.path();

  const Scoped sampling(is_sampling_, true);
  const ast::AssertionExpr* property = &statement.propertySpec;
  const auto* clocked = property->as_if<ast::ClockingAssertionExpr>();
  if (clocked != nullptr) property = &clocked->expr;
  const Scoped clock(assertion_clock_, clocked ? clock_of(clocked->clocking) : current_clock());
  const ast::Expression* disable = symbols_.compilation().getDefaultDisable(*scope_);
  if (const auto* disabled = property->as_if<ast::DisableIffAssertionExpr>()) {
    disable = &disabled->condition;
    property = &disabled->expr;
  }
  if (disable != nullptr) assertion.disable = truth(*disable);
  const auto* unary = property->as_if<ast::UnaryAssertionExpr>();
  const bool is_live =
      unary && unary->op == ast::UnaryAssertionOperator::SEventually && !unary->range;
  const auto* simple = (is_live ? &unary->expr : property)->as_if<ast::SimpleAssertionExpr>();
  if (simple == nullptr || simple->repetition)
    refuse(statement, "this form of property is not handled");
  assertion.property = sva::boolean(truth(simple->expr));
  if (is_live) {
    assertion.property = {.form = sva::Form::eventually,
                          .operands = {assertion.property},
                          .range = {0, sva::kUnbounded},
                          .strong = true};
  }
  check.clocks = {assertion_clock_};
  check.concurrent = std::move(assertion);
  draft_.checks.push_back(std::move(check));
}

}  // namespace kavy::lowering
