#include "formats/verilog/slang/keyed_patterns.hpp"

#include <slang/ast/ASTVisitor.h>

namespace kavy::lowering {
namespace {

struct Mender
    : ast::ASTVisitor<Mender, ast::VisitFlags::Statements | ast::VisitFlags::Expressions> {
  explicit Mender(const ast::Scope& where) : scope(where) {}

  void handle(const ast::StructuredAssignmentPatternExpression& pattern) {
    visitDefault(pattern);
    if (mend_order(pattern, scope)) mended.push_back(&pattern);
  }
  void handle(const ast::CallExpression& call) {
    visitDefault(call);
    calls_function = calls_function || (!call.isSystemCall() && call.getConstant() != nullptr);
  }

  const ast::Scope& scope;
  std::vector<const ast::Expression*> mended;
  /// Whether slang has run a function of the user's.
  bool calls_function = false;
};

}  // namespace

bool mend_order(const ast::StructuredAssignmentPatternExpression& pattern,
                const ast::Scope& scope) {
  if (pattern.indexSetters.empty() || !pattern.type->hasFixedRange()) return false;
  const slang::ConstantRange range = pattern.type->getFixedRange();
  const auto elements = pattern.elements();
  const auto is_in_place = [&](const auto& setter) {
    const auto index = ast::ASTContext(scope, ast::LookupLocation::max).evalInteger(*setter.index);
    return !index || !range.containsPoint(*index) ||
           elements[std::abs(*index - range.left)] == setter.expr;
  };
  if (std::ranges::all_of(pattern.indexSetters, is_in_place)) return false;
  auto* const first = const_cast<const ast::Expression**>(elements.data());
  std::reverse(first, first + elements.size());
  return true;
}

void mend_constants(const ast::Scope& scope, const Sources& sources) {
  Mender in_functions(scope);
  Mender in_parameters(scope);
  for (const auto& function : scope.membersOfType<ast::SubroutineSymbol>())
    function.visit(in_functions);
  for (const auto& parameter : scope.membersOfType<ast::ParameterSymbol>()) {
    if (const ast::Expression* value = parameter.getInitializer()) value->visit(in_parameters);
  }
  std::erase_if(in_parameters.mended,
                [](const ast::Expression* e) { return e->getConstant() == nullptr; });
  const auto& too_late = in_parameters.mended.empty() && in_parameters.calls_function
                             ? in_functions.mended
                             : in_parameters.mended;
  if (too_late.empty()) return;
  draft::Messages(sources).refuse(
      place_of(*too_late[0]),
      "indices as keys are not handled for a descending range, in a constant that shapes the "
      "design",
      "list the elements in order, or move the constant into a package");
}

}  // namespace kavy::lowering
