// Whether a combinational process wakes for all that it reads, as a simulator needs.
#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {
namespace {

using Read = draft::Procedure::Read;

bool is_fixed_select(const ast::Expression& expression) {
  const auto* element = expression.as_if<ast::ElementSelectExpression>();
  const auto* range = expression.as_if<ast::RangeSelectExpression>();
  const auto* member = expression.as_if<ast::MemberAccessExpression>();
  const ast::Expression* whole = element  ? &element->value()
                                 : range  ? &range->value()
                                 : member ? &member->value()
                                          : nullptr;
  return whole != nullptr &&
         (ast::ValueExpressionBase::isKind(whole->kind) || is_fixed_select(*whole));
}

}  // namespace

std::vector<Read> Executor::awaited_bits(const ast::TimingControl& control) {
  std::vector<Read> awaited;
  if (const auto* list = control.as_if<ast::EventListControl>()) {
    for (const ast::TimingControl* event : list->events)
      std::ranges::copy(awaited_bits(*event), std::back_inserter(awaited));
  }
  const auto* event = control.as_if<ast::SignalEventControl>();
  if (event == nullptr) return awaited;
  event->expr.visitSymbolReferences([&](const ast::Expression&, const ast::Symbol& symbol) {
    if (symbol.kind != ast::SymbolKind::Net && symbol.kind != ast::SymbolKind::Variable &&
        symbol.kind != ast::SymbolKind::ModportPort)
      return;
    const bool is_part =
        &symbol == event->expr.getSymbolReference() && is_fixed_select(event->expr);
    const View bits =
        is_part ? view(event->expr) : view(symbol.as<ast::ValueSymbol>(), place_of(symbol));
    const auto& whole = symbol.as<ast::ValueSymbol>();
    if (is_part && bits.variable != nullptr && !bits.variable->is_memory) {
      awaited.push_back({bits.variable, bits.low, bits.low + width_of(event->expr)});
    } else if (const draft::Variable* all = view(whole, place_of(symbol)).variable) {
      awaited.push_back({all, 0, all->width()});
    }
  });
  return awaited;
}

void Executor::check_sensitivity(const ast::TimingControl* control) {
  const bool is_listed =
      control != nullptr && control->kind != ast::TimingControlKind::ImplicitEvent;
  if (!is_listed && std::ranges::none_of(procedure_.reads(), &Read::is_in_call)) return;
  const std::vector<Read> reads = procedure_.reads();
  std::map<const draft::Variable*, std::set<std::pair<std::uint64_t, std::uint64_t>>> awaited;
  for (const Read& bits : is_listed ? awaited_bits(*control) : reads) {
    if (is_listed) awaited[bits.variable].emplace(bits.low, bits.end);
    if (!is_listed && !bits.is_in_call) awaited[bits.variable].emplace(0, bits.variable->width());
  }
  for (const Read& bits : reads) {
    std::uint64_t covered = bits.low;
    for (const auto& [low, end] : awaited[bits.variable]) {
      if (low <= covered) covered = std::max(covered, end);
    }
    if (covered >= bits.end || procedure_.has_written(*bits.variable)) continue;
    return draft_.messages.warn(
        procedure_.process().place,
        fmt::format("this does not wait for {}, which it reads{}. It is taken to, as in synthesis",
                    bits.variable->name, bits.is_in_call ? " in a call" : ""));
  }
}

}  // namespace kavy::lowering
