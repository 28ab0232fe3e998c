#include "formats/verilog/slang/omissions.hpp"

namespace kavy::lowering {
namespace {

using syntax::SyntaxNode;

bool is_assertion(const SyntaxNode& node) {
  return syntax::ImmediateAssertionStatementSyntax::isKind(node.kind) ||
         syntax::ConcurrentAssertionStatementSyntax::isKind(node.kind);
}

/// Calls `visit` for each child that can hold a statement, until it returns true.
template <typename Visit>
bool any_child(const SyntaxNode& node, Visit visit) {
  for (std::size_t i = 0, count = node.getChildCount(); i < count; ++i) {
    const SyntaxNode* child = node.childNode(i);
    if (child != nullptr && !syntax::ExpressionSyntax::isKind(child->kind) && visit(*child))
      return true;
  }
  return false;
}

std::optional<slang::parsing::Token> name_of_unit(const SyntaxNode& node) {
  if (const auto* module = node.as_if<syntax::ModuleDeclarationSyntax>())
    return module->header->name;
  if (const auto* checker = node.as_if<syntax::CheckerDeclarationSyntax>()) return checker->name;
  return std::nullopt;
}

class Reporter {
 public:
  Reporter(Symbols& symbols, bool is_library)
      : symbols_(symbols), messages_(symbols.draft().messages), is_library_(is_library) {}

  void report(const SyntaxNode& unit) {
    std::vector<draft::Place> omitted;
    collect(unit, omitted);
    if (omitted.empty()) return;
    const std::optional<slang::parsing::Token> name = name_of_unit(unit);
    if (name && !symbols_.lowered.contains(&unit) &&
        unit.kind != syntax::SyntaxKind::PackageDeclaration) {
      if (is_library_ && !symbols_.black_boxes.contains(&unit)) return;
      messages_.warn(
          place_of(name->location()),
          fmt::format("the assertions of {} are not checked: it is {}", name->valueText(),
                      symbols_.black_boxes.contains(&unit)
                          ? "a black box"
                          : fmt::format("not part of {}", symbols_.top().name)));
      return;
    }
    messages_.warn(omitted[0], "not checked, as the parameters leave it out or nothing runs it: " +
                                   list(omitted));
  }

 private:
  void collect(const SyntaxNode& node, std::vector<draft::Place>& omitted) {
    any_child(node, [&](const SyntaxNode& child) {
      if (is_assertion(child) && !symbols_.lowered.contains(&child))
        omitted.push_back(place_of(child.sourceRange().start()));
      name_of_unit(child) ? report(child) : collect(child, omitted);
      return false;
    });
  }

  std::string list(const std::vector<draft::Place>& places) const {
    const std::string file = messages_.line_of(places[0]).file;
    std::string text = places.size() == 1 ? "the assertion on line " : "the assertions on lines ";
    std::string last;
    for (const draft::Place place : places) {
      const draft::SourceLine line = messages_.line_of(place);
      const std::string next =
          line.file == file ? std::to_string(line.number) : messages_.where(place);
      if (next != last) text += (last.empty() ? "" : ", ") + next;
      last = next;
    }
    return text;
  }

  Symbols& symbols_;
  draft::Messages& messages_;
  bool is_library_;
};

}  // namespace

bool has_assertions(const SyntaxNode& node) {
  return is_assertion(node) || any_child(node, has_assertions);
}

void name_omitted_assertions(const Sources& sources, Symbols& symbols) {
  for (const Sources::Tree& tree : sources.trees())
    Reporter(symbols, tree->isLibraryUnit).report(tree->root());
}

}  // namespace kavy::lowering
