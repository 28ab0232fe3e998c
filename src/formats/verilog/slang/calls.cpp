// Functions and tasks, which are inlined, and the methods of arrays and enums.
#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {
namespace {

using ast::ArgumentDirection;

constexpr std::size_t kMaxCallDepth = 1024;

bool holds_only_bits(const ast::Scope& scope) {
  return std::ranges::all_of(scope.members(), [](const ast::Symbol& member) {
    if (const auto* block = member.as_if<ast::StatementBlockSymbol>())
      return holds_only_bits(*block);
    const auto* variable = member.as_if<ast::VariableSymbol>();
    return variable == nullptr || variable->getType().isVoid() || is_bits(variable->getType());
  });
}

}  // namespace

NodeId Executor::call(const ast::CallExpression& call) {
  if (call.isSystemCall())
    return call.getSubroutineName().starts_with('$') ? call_system(call) : call_method(call);
  const ast::SubroutineSymbol& subroutine = *std::get<0>(call.subroutine);
  if (subroutine.flags.has(ast::MethodFlags::DPIImport | ast::MethodFlags::BuiltIn) ||
      call.thisClass() != nullptr) {
    refuse(call, fmt::format("the body of {} is not in the sources", subroutine.name),
           "hide the call with `ifndef FORMAL, or write the function in SystemVerilog");
  }
  if (!holds_only_bits(subroutine) && is_bits(*call.type) && !evaluate(call).bad())
    return evaluated(call);
  return call_subroutine(call, subroutine);
}

NodeId Executor::call_subroutine(const ast::CallExpression& call,
                                 const ast::SubroutineSymbol& subroutine) {
  if (call_depth_ == kMaxCallDepth) {
    refuse(call, fmt::format("calls of {} nest more than {} deep", subroutine.name, kMaxCallDepth),
           "end the recursion by an argument that is constant");
  }
  const bool is_recursive = std::ranges::count(exits_, &subroutine, &Exit::block) > 0;
  if (is_recursive && subroutine.defaultLifetime == ast::VariableLifetime::Static) {
    refuse(call, fmt::format("{} is static, so its calls share their variables", subroutine.name),
           "declare it \"automatic\"");
  }
  const auto formals = subroutine.getArguments();
  Frame references;
  std::vector<NodeId> values(formals.size(), kNoNode);
  for (std::size_t i = 0; i < formals.size(); ++i) {
    const ast::Expression& actual = *call.arguments()[i];
    const ArgumentDirection direction = formals[i]->direction;
    const auto width = static_cast<std::uint32_t>(formals[i]->getType().getBitstreamWidth());
    // Such as a text for $display. It is refused where it is used.
    if (!is_bits(formals[i]->getType()) || direction == ArgumentDirection::Out) continue;
    const auto* output = actual.as_if<ast::AssignmentExpression>();
    if (direction == ArgumentDirection::Ref && ast::ValueExpressionBase::isKind(actual.kind) &&
        actual.type->isMatching(formals[i]->getType()) &&
        actual.getSymbolReference()->kind != ast::SymbolKind::ModportPort) {
      references[formals[i]] = target(actual).variable;
    } else {
      values[i] =
          value_as(output && direction != ArgumentDirection::In ? output->left() : actual, width);
    }
  }
  NodeId result = kNoNode;
  {
    const Scoped frame(frame_, references);
    const Scoped caller(caller_scope_, subroutine_ == nullptr ? scope_ : caller_scope_);
    const Scoped callee(subroutine_, &subroutine);
    const Scoped scope(scope_, &subroutine);
    const Scoped depth(call_depth_, call_depth_ + 1);
    const Scoped hidden(procedure_.is_in_call, true);
    const std::size_t locals = live_locals_.size();
    for (std::size_t i = 0; i < formals.size(); ++i) {
      if (references.contains(formals[i]) || !is_bits(formals[i]->getType())) continue;
      const draft::Variable& local = add_local(*formals[i]);
      if (values[i] != kNoNode)
        procedure_.write(local, 0, values[i], words_.bit(true), draft::Assignment::blocking);
    }
    const ast::VariableSymbol* returned = subroutine.returnValVar;
    const bool has_result = returned != nullptr && !returned->getType().isVoid();
    if (has_result) {
      add_local(*returned).starts_at_zero =
          subroutine.defaultLifetime == ast::VariableLifetime::Automatic &&
          !returned->getType().isFourState();
    }
    with_exit(ast::StatementKind::Return, &subroutine, [&] { run(subroutine.getBody()); });
    const auto content = [&](const ast::VariableSymbol& symbol) {
      const draft::Variable& local = variable(symbol, place_of(call));
      return procedure_.read(local, 0, static_cast<std::uint32_t>(local.width()));
    };
    if (has_result) result = content(*returned);
    for (std::size_t i = 0; i < formals.size(); ++i) {
      const bool is_copied = formals[i]->direction != ArgumentDirection::In &&
                             !references.contains(formals[i]) &&
                             !formals[i]->flags.has(ast::VariableFlags::Const);
      values[i] = is_copied ? content(*formals[i]) : kNoNode;
    }
    release_locals(locals);
  }
  for (std::size_t i = 0; i < formals.size(); ++i) {
    if (values[i] != kNoNode) assign_output(*call.arguments()[i], values[i]);
  }
  return result;
}

NodeId Executor::call_method(const ast::CallExpression& call) {
  static const std::map<std::string_view, Op> kReductions = {{"sum", Op::add},
                                                             {"product", Op::mul},
                                                             {"and", Op::bit_and},
                                                             {"or", Op::bit_or},
                                                             {"xor", Op::bit_xor}};
  const std::string_view name = call.getSubroutineName();
  if (name == "triggered") return end_point(call);
  const ast::Type& subject = *call.arguments()[0]->type;
  if (subject.isEnum() && (name == "next" || name == "prev"))
    return step_enum(call, name == "next");
  if (is_bits(subject) && kReductions.contains(name))
    return reduce_array(call, kReductions.at(name));
  if (!is_bits(*call.type) || evaluate(call).bad())
    refuse(call, fmt::format("the method {} is not handled", name), "write it out as a loop");
  return evaluated(call);
}

NodeId Executor::reduce_array(const ast::CallExpression& call, Op op) {
  const ast::Expression& array = *call.arguments()[0];
  const auto [mapping, iterator] = std::get<1>(call.subroutine).getIteratorInfo();
  const auto stride =
      static_cast<std::uint32_t>(array.type->getArrayElementType()->getBitstreamWidth());
  const NodeId all = value(array);
  NodeId result = kNoNode;
  for (std::uint32_t low = 0; low < words_.width(all); low += stride) {
    NodeId term = words_.slice(all, low, stride);
    if (mapping != nullptr) {
      const Scoped item(bound_[iterator], term);
      term = value_as(*mapping, width_of(call));
    }
    result = result == kNoNode ? term : words_.make(op, result, term);
  }
  return result;
}

NodeId Executor::step_enum(const ast::CallExpression& call, bool is_forward) {
  const ast::Expression& subject = *call.arguments()[0];
  std::vector<NodeId> members;
  for (const auto& member : subject.type->getCanonicalType().as<ast::EnumType>().values())
    members.push_back(constant(member.getValue(), *subject.type));
  const NodeId now = value(subject);
  const NodeId steps = call.arguments().size() > 1 ? value(*call.arguments()[1]) : words_.bit(true);
  if (!words_.is_constant(steps))
    refuse(call, "the number of steps must be constant", "write a loop");
  const std::size_t count = members.size();
  const std::size_t distance = Number(words_.value(steps) % count).get_ui();
  NodeId result = draft_.undefined(words_.width(now), !subject.type->isFourState());
  for (std::size_t i = 0; i < count; ++i) {
    const NodeId next = members[(is_forward ? i + distance : i + count - distance) % count];
    result = words_.ite(words_.equal(now, members[i]), next, result);
  }
  return result;
}

}  // namespace kavy::lowering
