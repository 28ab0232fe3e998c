#include "formats/verilog/slang/connections.hpp"

#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {
namespace {

using ast::ArgumentDirection;
using ast::DriveStrength;
using draft::Assignment;
using draft::Process;

using Strengths = std::pair<std::optional<DriveStrength>, std::optional<DriveStrength>>;

/// Runs `work` as a continuous process.
template <typename Work>
void drive(Symbols& symbols, const ast::Symbol& source, Work work, Strengths strengths = {},
           const ast::TimingControl* delay = nullptr) {
  Process process{Process::Kind::continuous, place_of(source)};
  const DriveStrength low = strengths.first.value_or(DriveStrength::Strong);
  const DriveStrength high = strengths.second.value_or(DriveStrength::Strong);
  if (low == DriveStrength::HighZ || high == DriveStrength::HighZ)
    process.open_level = high == DriveStrength::HighZ;
  process.is_weak = low > DriveStrength::Strong && high > DriveStrength::Strong;
  if (!process.open_level && (low > DriveStrength::Strong) != (high > DriveStrength::Strong)) {
    symbols.draft().messages.refuse(place_of(source),
                                    "a driver that is weak on one level only is not handled",
                                    "write two drivers, each with highz for the other level");
  }
  Executor executor(symbols, *source.getParentScope(), std::move(process));
  if (delay != nullptr) executor.note_delay(place_of(source));
  work(executor);
  executor.check_sensitivity(nullptr);
  executor.procedure().finish();
}

const ast::Expression& plain_side(const ast::Expression& connection) {
  const auto* output = connection.as_if<ast::AssignmentExpression>();
  return output != nullptr ? output->left() : connection.unwrapImplicitConversions();
}

struct NetBit {
  draft::CellId cell;
  std::uint32_t bit;
};

/// Least significant first. A bit that is out of range is missing from the design, and so is empty.
using NetBits = std::vector<std::optional<NetBit>>;

void append_bits(Symbols& symbols, const Target& target, draft::Place place, NetBits& bits) {
  draft::Variable& variable = *target.variable;
  if (variable.is_memory) variable.needs_cells = true;
  if (target.spots.size() > 1)
    symbols.draft().messages.refuse(place, "the index of a two-way connection must be constant");
  for (std::int64_t i = 0; i < static_cast<std::int64_t>(target.width); ++i) {
    std::optional<NetBit>& found = bits.emplace_back();
    if (target.spots.empty() || variable.is_memory) continue;
    const Target::Spot& spot = target.spots[0];
    const std::int64_t at = spot.low + i;
    if (at < spot.floor || at >= spot.ceiling) continue;
    found = {static_cast<draft::CellId>(variable.first_cell + at / variable.cell_width),
             static_cast<std::uint32_t>(at % variable.cell_width)};
  }
}

void append_bits(Symbols& symbols, Executor& executor, const ast::Expression& net, NetBits& bits) {
  if (const auto* joined = net.as_if<ast::ConcatenationExpression>()) {
    for (const ast::Expression* part : joined->operands() | std::views::reverse)
      append_bits(symbols, executor, *part, bits);
  } else {
    append_bits(symbols, executor.target(net), place_of(net), bits);
  }
}

void join_nets(draft::Draft& draft, const NetBits& inner, const NetBits& outer,
               draft::ProcessId process) {
  for (std::size_t i = 0; i < std::min(inner.size(), outer.size()); ++i) {
    if (!inner[i] || !outer[i]) continue;
    draft.cells[outer[i]->cell].is_read = true;
    draft::Alias* last = draft.aliases.empty() ? nullptr : &draft.aliases.back();
    if (last != nullptr && last->inner == inner[i]->cell && last->outer == outer[i]->cell &&
        last->inner_low + last->width == inner[i]->bit &&
        last->outer_low + last->width == outer[i]->bit) {
      ++last->width;
    } else {
      draft.aliases.push_back(
          {inner[i]->cell, inner[i]->bit, outer[i]->cell, outer[i]->bit, 1, process});
    }
  }
}

/// The inner side of a port, which may be several in braces.
class Port {
 public:
  Port(Symbols& symbols, Executor& executor, const ast::Symbol& port)
      : symbols_(symbols), executor_(executor), words_(symbols.draft().words) {
    if (const auto* several = port.as_if<ast::MultiPortSymbol>()) {
      parts_.assign(several->ports.rbegin(), several->ports.rend());
    } else if (const auto& one = port.as<ast::PortSymbol>();
               one.internalSymbol || one.getInternalExpr()) {
      parts_ = {&one};
    }
  }

  void connect(const ast::Expression& outer, bool is_black_box) {
    if (parts_.empty()) return;
    if (parts_[0]->direction == ArgumentDirection::In) return take(outer);
    if (parts_[0]->direction == ArgumentDirection::Out) return give(outer);
    NetBits inner_bits;
    NetBits outer_bits;
    for (const ast::PortSymbol* part : parts_) {
      if (const ast::Expression* inner = part->getInternalExpr()) {
        append_bits(symbols_, executor_, plain_side(*inner), inner_bits);
      } else {
        append_bits(symbols_, whole(*part), place_of(*part), inner_bits);
      }
    }
    append_bits(symbols_, executor_, plain_side(outer), outer_bits);
    join_nets(symbols_.draft(), inner_bits, outer_bits, executor_.procedure().id());
    if (!is_black_box) return;
    std::vector<NodeId> anything;
    for (std::size_t i = 0; i < inner_bits.size(); ++i) {
      const NodeId level = words_.fresh(1);
      const NodeId floating = symbols_.draft().leaf(draft::Leaf::z, {1});
      anything.push_back(words_.ite(words_.fresh(1), level, floating));
    }
    write(words_.join(anything));
  }

 private:
  static std::uint32_t width_of(const ast::PortSymbol& part) {
    return static_cast<std::uint32_t>(part.getType().getBitstreamWidth());
  }
  Target whole(const ast::PortSymbol& part) {
    return executor_.target(part.internalSymbol->as<ast::ValueSymbol>(), place_of(part));
  }

  void take(const ast::Expression& outer) {
    std::uint32_t width = 0;
    for (const ast::PortSymbol* part : parts_) width += width_of(*part);
    write(executor_.value_as(outer, width));
  }

  void write(NodeId value) {
    std::uint32_t low = 0;
    for (const ast::PortSymbol* part : parts_) {
      const NodeId bits = words_.slice(value, low, width_of(*part));
      low += width_of(*part);
      if (const ast::Expression* inner = part->getInternalExpr()) {
        executor_.assign(plain_side(*inner), bits, Assignment::blocking);
      } else {
        executor_.write(whole(*part), bits, Assignment::blocking);
      }
    }
  }

  void give(const ast::Expression& outer) {
    std::vector<NodeId> values;
    for (const ast::PortSymbol* part : parts_) {
      const ast::Expression* inner = part->getInternalExpr();
      values.push_back(inner != nullptr
                           ? executor_.value(*inner)
                           : executor_.read(part->internalSymbol->as<ast::ValueSymbol>()));
    }
    executor_.assign_output(outer, words_.join(values));
  }

  Symbols& symbols_;
  Executor& executor_;
  WordBuilder& words_;
  /// Least significant first.
  std::vector<const ast::PortSymbol*> parts_;
};

/// Of a user's primitive. Rows that name an x never match, and no match gives an x.
NodeId look_up(WordBuilder& words, const ast::PrimitiveSymbol& primitive,
               const std::vector<NodeId>& inputs) {
  NodeId result = words.fresh(1);
  for (const auto& row : primitive.table) {
    if (row.output != '0' && row.output != '1') continue;
    NodeId matches = words.bit(row.inputs.find_first_of("xX") == std::string_view::npos);
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      if (row.inputs[i] == '0') matches = words.both(matches, words.invert(inputs[i]));
      if (row.inputs[i] == '1') matches = words.both(matches, inputs[i]);
    }
    result = words.ite(matches, words.bit(row.output == '1'), result);
  }
  return result;
}

/// kNoNode for a kind that is not handled.
NodeId gate_output(draft::Draft& draft, const ast::PrimitiveSymbol& primitive,
                   const std::vector<NodeId>& inputs) {
  WordBuilder& words = draft.words;
  const std::string_view kind = primitive.name;
  if (primitive.primitiveKind == ast::PrimitiveSymbol::UserDefined)
    return primitive.isSequential ? kNoNode : look_up(words, primitive, inputs);
  if (kind == "pullup" || kind == "pulldown") return words.bit(kind == "pullup");
  if (kind.starts_with("bufif") || kind.starts_with("notif") || kind == "nmos" || kind == "pmos") {
    const NodeId is_on =
        kind.ends_with('1') || kind == "nmos" ? inputs[1] : words.invert(inputs[1]);
    const NodeId level = kind.starts_with("not") ? words.invert(inputs[0]) : inputs[0];
    return words.ite(is_on, level, draft.leaf(draft::Leaf::z, {1}));
  }
  static const std::map<std::string_view, Op> kGates = {
      {"and", Op::redand}, {"nand", Op::redand}, {"or", Op::redor},  {"nor", Op::redor},
      {"xor", Op::redxor}, {"xnor", Op::redxor}, {"buf", Op::redor}, {"not", Op::redor}};
  if (!kGates.contains(kind)) return kNoNode;
  const NodeId plain = words.make(kGates.at(kind), words.join(inputs));
  return kind.find('n') < 2 && kind != "and" ? words.invert(plain) : plain;
}

}  // namespace

void add_assignment(Symbols& symbols, const ast::ContinuousAssignSymbol& assignment) {
  drive(
      symbols, assignment,
      [&](Executor& executor) { executor.perform(assignment.getAssignment()); },
      assignment.getDriveStrength(), assignment.getDelay());
}

void add_gate(Symbols& symbols, const ast::PrimitiveInstanceSymbol& gate) {
  const std::string_view kind = gate.primitiveType.name;
  const auto terminals = gate.getPortConnections();
  Strengths strengths = gate.getDriveStrength();
  if (kind == "pullup" || kind == "pulldown")
    strengths = {DriveStrength::Pull, DriveStrength::Pull};
  const auto work = [&](Executor& executor) {
    if (kind == "tran") {
      NetBits left;
      NetBits right;
      append_bits(symbols, executor, plain_side(*terminals[0]), left);
      append_bits(symbols, executor, plain_side(*terminals[1]), right);
      return join_nets(symbols.draft(), right, left, executor.procedure().id());
    }
    const bool has_many = gate.primitiveType.primitiveKind == ast::PrimitiveSymbol::NOutput;
    const std::size_t outputs = has_many ? terminals.size() - 1 : 1;
    std::vector<NodeId> inputs;
    NodeId result = kNoNode;
    if (gate.primitiveType.primitiveKind != ast::PrimitiveSymbol::BiDiSwitch) {
      for (const ast::Expression* input : terminals.subspan(outputs))
        inputs.push_back(executor.value_as(*input, 1));
      result = gate_output(symbols.draft(), gate.primitiveType, inputs);
    }
    if (result == kNoNode) {
      symbols.draft().messages.refuse(place_of(gate),
                                      fmt::format("the primitive {} is not handled", kind),
                                      "write it with \"assign\" or \"always\"");
    }
    for (const ast::Expression* output : terminals.first(outputs))
      executor.assign_output(*output, result);
  };
  drive(symbols, gate, work, strengths, gate.getDelay());
}

void add_alias(Symbols& symbols, const ast::NetAliasSymbol& alias) {
  drive(symbols, alias, [&](Executor& executor) {
    std::vector<NetBits> nets;
    for (const ast::Expression* net : alias.getNetReferences())
      append_bits(symbols, executor, *net, nets.emplace_back());
    for (std::size_t i = 1; i < nets.size(); ++i)
      join_nets(symbols.draft(), nets[i], nets[0], executor.procedure().id());
  });
}

void add_initialiser(Symbols& symbols, const ast::ValueSymbol& symbol) {
  const ast::Expression* given = symbol.getInitializer();
  const auto* port = symbol.getFirstPortBackref();
  if (given == nullptr && port != nullptr && port->port->direction == ArgumentDirection::Out)
    given = port->port->getInitializer();
  const draft::Variable& variable = symbols.variable(symbol);
  if (variable.freedom == draft::Variable::Freedom::cut) return;
  const auto assign = [&](Executor& executor) {
    executor.assign(executor.target(symbol, place_of(symbol)), *given, Assignment::blocking);
  };
  if (const auto* net = symbol.as_if<ast::NetSymbol>()) {
    if (given != nullptr)
      return drive(symbols, symbol, assign, net->getDriveStrength(), net->getDelay());
    const ast::NetType::NetKind kind = net->netType.netKind;
    if (kind != ast::NetType::Supply0 && kind != ast::NetType::Supply1 &&
        net->getDelay() == nullptr)
      return;
    const auto supply = [&](Executor& executor) {
      if (kind != ast::NetType::Supply0 && kind != ast::NetType::Supply1) return;
      const NodeId level = symbols.draft().words.constant(
          static_cast<std::uint32_t>(variable.width()), kind == ast::NetType::Supply1 ? -1 : 0);
      executor.write(executor.target(symbol, place_of(symbol)), level, Assignment::blocking);
    };
    return drive(symbols, symbol, supply, {}, net->getDelay());
  }
  if (given == nullptr &&
      (!has_structs(symbol.getType()) || variable.freedom != draft::Variable::Freedom::none))
    return;
  Executor executor(symbols, *symbol.getParentScope(),
                    {Process::Kind::declaration, place_of(symbol)});
  if (given != nullptr) {
    assign(executor);
  } else {
    executor.write_defaults(symbol);
  }
  executor.procedure().finish();
}

void connect_ports(Symbols& symbols, const ast::InstanceSymbol& instance) {
  const bool is_black_box = symbols.is_black_box(instance);
  for (const ast::PortConnection* connection : instance.getPortConnections()) {
    if (connection->port.kind == ast::SymbolKind::InterfacePort) {
      if (!is_black_box) continue;
      symbols.draft().messages.refuse(place_of(instance),
                                      "a black box with an interface port is not handled",
                                      "free the signals that it drives with --cut");
    }
    const ast::Expression* outer = connection->getExpression();
    if (outer == nullptr || outer->kind == ast::ExpressionKind::EmptyArgument) continue;
    drive(symbols, instance, [&](Executor& executor) {
      Port(symbols, executor, connection->port).connect(*outer, is_black_box);
    });
  }
}

/// slang substitutes the inputs where they are used.
void connect_ports(Symbols& symbols, const ast::CheckerInstanceSymbol& instance) {
  for (const auto& connection : instance.getPortConnections()) {
    const auto* output = connection.formal.as_if<ast::FormalArgumentSymbol>();
    const auto* outer = std::get_if<const ast::Expression*>(&connection.actual);
    if (output == nullptr) continue;
    if (const ast::Expression* initial = connection.getOutputInitialExpr()) {
      Executor executor(symbols, instance.body, {Process::Kind::declaration, place_of(*output)});
      executor.assign(executor.target(*output, place_of(*output)), *initial, Assignment::blocking);
      executor.procedure().finish();
    }
    if (outer == nullptr || *outer == nullptr) continue;
    drive(symbols, instance,
          [&](Executor& executor) { executor.assign_output(**outer, executor.read(*output)); });
  }
}

}  // namespace kavy::lowering
