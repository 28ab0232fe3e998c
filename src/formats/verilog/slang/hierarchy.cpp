#include "formats/verilog/slang/hierarchy.hpp"

#include "formats/verilog/slang/connections.hpp"
#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {
namespace {

using draft::Process;
using Kind = ast::SymbolKind;

const ast::Statement* only_part(const ast::Statement& statement) {
  if (const auto* block = statement.as_if<ast::BlockStatement>()) return &block->body;
  return statement.bad() ? statement.as<ast::InvalidStatement>().child : nullptr;
}

class Walker {
 public:
  explicit Walker(Symbols& symbols) : symbols_(symbols), draft_(symbols.draft()) {}

  void run() {
    const ast::InstanceSymbol& top = symbols_.top();
    for (const ast::PortConnection* connection : top.getPortConnections()) {
      if (connection->port.kind != Kind::InterfacePort) continue;
      if (const ast::Symbol* bus = connection->getIfaceConn().first) add_open_interface(*bus);
    }
    add_body(top);
    // Those of packages show only once they are used.
    add_initialisers();
  }

 private:
  void add_open_interface(const ast::Symbol& bus) {
    if (const auto* instance = bus.as_if<ast::InstanceSymbol>()) return add_body(*instance);
    for (const ast::Symbol* element : bus.as<ast::InstanceArraySymbol>().elements)
      add_open_interface(*element);
  }

  void add_body(const ast::InstanceSymbol& instance) {
    symbols_.lowered.insert(instance.getDefinition().getSyntax());
    add_members(instance.body);
  }

  void add_members(const ast::Scope& scope) {
    for (const ast::Symbol& member : scope.members()) {
      if (member.kind == Kind::Net || member.kind == Kind::Variable)
        guarded(member, [&] { declare(member.as<ast::ValueSymbol>()); });
    }
    for (const ast::Symbol& member : scope.members()) guarded(member, [&] { add(member); });
  }

  /// Gives a limit of the model a place in the sources.
  template <typename Work>
  void guarded(const ast::Symbol& member, Work work) {
    try {
      work();
    } catch (const std::length_error& error) {
      draft_.messages.refuse(place_of(member), error.what());
    }
  }

  void declare(const ast::ValueSymbol& symbol) {
    if (is_bits(symbol.getType())) {
      symbols_.variable(symbol);
    } else if (symbol.getType().isCovergroup() || symbol.getType().isClass()) {
      draft_.messages.warn(place_of(symbol),
                           fmt::format("the object {} is not part of the model", symbol.name));
    }
  }

  void add(const ast::Symbol& member) {
    draft_.words.effort().spend(50);
    switch (member.kind) {
      case Kind::Instance:
        return add_instance(member.as<ast::InstanceSymbol>());
      case Kind::CheckerInstance:
        return add_checker(member.as<ast::CheckerInstanceSymbol>());
      case Kind::GenerateBlock:
        if (member.as<ast::GenerateBlockSymbol>().isUninstantiated) return;
        [[fallthrough]];
      case Kind::InstanceArray:
        return add_members(member.as<ast::Scope>());
      case Kind::GenerateBlockArray:
        for (const auto* block : member.as<ast::GenerateBlockArraySymbol>().entries) add(*block);
        return;
      case Kind::ProceduralBlock:
        return add_procedure(member.as<ast::ProceduralBlockSymbol>());
      case Kind::ContinuousAssign:
        return add_assignment(symbols_, member.as<ast::ContinuousAssignSymbol>());
      case Kind::PrimitiveInstance:
        return add_gate(symbols_, member.as<ast::PrimitiveInstanceSymbol>());
      case Kind::NetAlias:
        return add_alias(symbols_, member.as<ast::NetAliasSymbol>());
      case Kind::SpecifyBlock:
        return draft_.messages.warn_once(place_of(member),
                                         "specify blocks are about timing, and left out");
      case Kind::UninstantiatedDef:
        draft_.messages.refuse(place_of(member), "the module of this instance is unknown",
                               "name the file of that module too");
      default:
        // A declaration, which has an effect only where it is used.
        return;
    }
  }

  void add_instance(const ast::InstanceSymbol& instance) {
    connect_ports(symbols_, instance);
    if (!symbols_.is_black_box(instance)) return add_body(instance);
    symbols_.black_boxes.insert(instance.getDefinition().getSyntax());
    const std::string& path = symbols_.path(instance.body);
    draft_.messages.warn(place_of(instance),
                         fmt::format("{} is a black box, so its outputs can be anything",
                                     path.substr(0, path.size() - 1)));
  }

  void add_checker(const ast::CheckerInstanceSymbol& instance) {
    symbols_.lowered.insert(instance.body.checker.getSyntax());
    connect_ports(symbols_, instance);
    add_members(instance.body);
  }

  void add_initialisers() {
    for (; initialised_ < symbols_.declared().size(); ++initialised_) {
      const ast::ValueSymbol& symbol = *symbols_.declared()[initialised_];
      guarded(symbol, [&] { add_initialiser(symbols_, symbol); });
    }
  }

  void add_procedure(const ast::ProceduralBlockSymbol& block) {
    using ast::ProceduralBlockKind;
    // No run ends.
    if (block.procedureKind == ProceduralBlockKind::Final) return;
    const bool is_initial = block.procedureKind == ProceduralBlockKind::Initial;

    Process process{is_initial ? Process::Kind::initial : Process::Kind::combinational,
                    place_of(block)};
    const ast::Statement* body = &block.getBody();
    const ast::Statement* first = body;
    while (const ast::Statement* inner = only_part(*first)) first = inner;
    const auto* timed = is_initial ? nullptr : first->as_if<ast::TimedStatement>();
    if (timed != nullptr) {
      Executor header(symbols_, *block.getParentScope(),
                      {Process::Kind::continuous, place_of(block)});
      if (header.add_events(timed->timing, process, false)) process.kind = Process::Kind::clocked;
      process.is_triggered = true;
      body = &timed->stmt;
    }
    Executor executor(symbols_, *block.getParentScope(), std::move(process));
    executor.run(*body);
    if (is_initial) {
      // It may have read what a declaration gives.
      add_initialisers();
    } else {
      executor.check_ends_in_time();
    }
    if (timed != nullptr && executor.procedure().process().kind == Process::Kind::combinational)
      executor.check_sensitivity(&timed->timing);
    executor.procedure().finish();
  }

  Symbols& symbols_;
  draft::Draft& draft_;
  std::size_t initialised_ = 0;
};

}  // namespace

void lower_hierarchy(Symbols& symbols) { Walker(symbols).run(); }

}  // namespace kavy::lowering
