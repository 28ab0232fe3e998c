// The functions and tasks whose names start with "$".
#include <filesystem>

#include "formats/verilog/draft/memory_file.hpp"
#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {
namespace {

namespace fs = std::filesystem;
using draft::Leaf;

bool only_reports(std::string_view name) {
  const auto starts = {"$display", "$write",   "$strobe",   "$monitor",        "$fdisplay",
                       "$fwrite",  "$fstrobe", "$fmonitor", "$fflush",         "$fclose",
                       "$dump",    "$info",    "$warning",  "$printtimescale", "$timeformat"};
  return std::ranges::any_of(starts, [&](const char* start) { return name.starts_with(start); });
}

const ast::Expression* argument(const ast::CallExpression& call, std::size_t position) {
  const auto all = call.arguments();
  if (position >= all.size() || all[position]->kind == ast::ExpressionKind::EmptyArgument)
    return nullptr;
  const auto* output = all[position]->as_if<ast::AssignmentExpression>();
  return output != nullptr && output->isLValueArg() ? &output->left() : all[position];
}

}  // namespace

bool Executor::call_system_task(const ast::CallExpression& call, const ast::Statement& statement) {
  const std::string_view name = call.getSubroutineName();
  if (!call.isSystemCall()) return false;
  if (only_reports(name)) return true;
  if (name == "$error" || name == "$fatal") {
    if (is_in_action_) return true;
    draft::Check check = new_check(statement, ast::AssertionKind::Assert);
    check.enable = store_.path();
    check.holds = words_.bit(false);
    draft_.checks.push_back(std::move(check));
  } else if (name == "$finish" || name == "$stop" || name == "$exit") {
    if (!is_in_action_)
      draft_.messages.warn(place_of(call), fmt::format("runs go on after {}", name));
  } else if (name.starts_with("$assert")) {
    draft_.messages.warn(place_of(call),
                         fmt::format("assertions are checked in spite of {}", name));
  } else if (name == "$readmemh" || name == "$readmemb") {
    read_memory(call, name == "$readmemb");
  } else {
    return false;
  }
  return true;
}

NodeId Executor::call_system(const ast::CallExpression& call) {
  const std::string_view name = call.getSubroutineName();
  const auto first = [&] { return value(*call.arguments()[0]); };
  if (name == "$signed" || name == "$unsigned") return first();
  if (name == "$anyseq" || name == "$anyconst" || name == "$random" || name == "$urandom")
    return free_value(call, width_of(call));
  if (name.ends_with("$plusargs")) {
    draft_.messages.warn_once(place_of(call), "there are no plusargs, so a test for one is false");
    return words_.constant(width_of(call), 0);
  }
  if (name == "$initstate") {
    ++signal_reads_;
    return words_.in_step_zero();
  }
  if (name == "$inferred_disable") {
    const Scoped around(scope_, &inferring_scope());
    const ast::Expression* condition = symbols_.compilation().getDefaultDisable(*scope_);
    return condition != nullptr ? truth(*condition) : words_.bit(false);
  }
  if (name == "$countones") return draft::count_ones(words_, first(), width_of(call));
  if (name == "$countbits") return count_bits(call);
  if (name == "$onehot0") return draft::at_most_one(words_, first());
  if (name == "$onehot") {
    const NodeId vector = first();
    const NodeId has_one = words_.any(vector);
    return words_.both(has_one, draft::at_most_one(words_, vector));
  }
  if (name == "$isunknown") {
    const NodeId vector = first();
    const NodeId x = draft::unknown_bits(draft_, Leaf::x, vector, place_of(call));
    return words_.any(
        words_.either(x, draft::unknown_bits(draft_, Leaf::z, vector, place_of(call))));
  }
  if (name == "$clog2" && is_bits(*call.arguments()[0]->type)) {
    const NodeId number = first();
    return draft::ceiling_log2(words_, number, width_of(call));
  }
  if (const NodeId result = sampled_value_function(call); result != kNoNode) return result;
  if (!is_bits(*call.type) || evaluate(call).bad()) {
    refuse(call, fmt::format("{} is not handled", name),
           name.starts_with("$all") ? "write $anyseq or $anyconst" : "hide it with `ifndef FORMAL");
  }
  return evaluated(call);
}

NodeId Executor::free_value(const ast::CallExpression& call, std::uint32_t width) {
  ++signal_reads_;
  if (call.getSubroutineName() != "$anyconst") return words_.fresh(width);
  const NodeId fixed = words_.state({width}, kNoNode);
  words_.set_next(fixed, fixed);
  return fixed;
}

NodeId Executor::count_bits(const ast::CallExpression& call) {
  const NodeId vector = value(*call.arguments()[0]);
  const std::uint32_t width = words_.width(vector);
  NodeId counted = words_.constant(width, 0);
  for (const ast::Expression* control : call.arguments().subspan(1)) {
    const NodeId level = words_.slice(value(*control), 0, 1);
    const Leaf kind = draft_.mask_of(Leaf::x, level) != 0 ? Leaf::x : Leaf::z;
    const NodeId equal = draft_.mask_of(kind, level) != 0
                             ? draft::unknown_bits(draft_, kind, vector, place_of(call))
                             : words_.ite(level, vector, words_.invert(vector));
    counted = words_.either(counted, equal);
  }
  return draft::count_ones(words_, counted, width_of(call));
}

NodeId Executor::declared_value(const ast::Expression& expression, bool counts_default) {
  ast::EvalContext context(ast::ASTContext(*scope_, ast::LookupLocation::max),
                           ast::EvalFlags::IsScript);
  context.pushEmptyFrame();
  bool is_known = true;
  expression.visitSymbolReferences([&](const ast::Expression&, const ast::Symbol& symbol) {
    if (symbol.kind == ast::SymbolKind::Parameter || symbol.kind == ast::SymbolKind::EnumValue)
      return;
    const auto* declared = symbol.as_if<ast::VariableSymbol>();
    is_known = is_known && declared != nullptr && !frame_.contains(&symbol) &&
               is_bits(declared->getType());
    if (!is_known) return;
    const draft::Variable& signal = variable(*declared, place_of(expression));
    const ast::Expression* initial = declared->getInitializer();
    const bool has_default = counts_default && !declared->getType().isFourState();
    is_known = signal.freedom == draft::Variable::Freedom::none && !signal.is_memory &&
               (initial != nullptr || has_default);
    if (!is_known) return;
    const slang::ConstantValue start =
        initial ? evaluate(*initial) : declared->getType().getDefaultValue();
    is_known = !start.bad();
    if (is_known && context.findLocal(declared) == nullptr) context.createLocal(declared, start);
  });
  const slang::ConstantValue result = is_known ? expression.eval(context) : nullptr;
  return result.bad() || result.hasUnknown() ? kNoNode : constant(result, *expression.type);
}

/// kNoNode for any other function.
NodeId Executor::sampled_value_function(const ast::CallExpression& call) {
  constexpr std::uint32_t kMaxTicks = 1U << 16;
  std::string_view name = call.getSubroutineName();
  const bool is_global = name.ends_with("_gclk");
  if (is_global) name.remove_suffix(5);
  if (name != "$sampled" && name != "$past" && name != "$rose" && name != "$fell" &&
      name != "$stable" && name != "$changed")
    return kNoNode;
  ++signal_reads_;
  const Scoped sampling(is_sampling_, true);
  if (name == "$sampled") return value(*call.arguments()[0]);
  const ast::Expression* event = argument(call, name == "$past" ? 3 : 1);
  const draft::ProcessId clock =
      is_global          ? global_clock(place_of(call))
      : event != nullptr ? clock_of(event->as<ast::ClockingEventExpression>().timingControl)
                         : current_clock();
  const Scoped inner_clock(assertion_clock_, clock);
  const Scoped depth(past_depth_, call_depth_);
  const ast::Expression& operand = *call.arguments()[0];
  draft::Delay delay = {.value = value(operand), .clock = clock};
  if (first_tick_ != FirstTick::free) {
    const bool is_assumed =
        first_tick_ == FirstTick::lenient && (name == "$stable" || name == "$past");
    delay.at_first = declared_value(operand, false);
    delay.shares_unknown = delay.at_first == kNoNode;
    delay.is_assumed_stable = is_assumed && name == "$stable" && delay.shares_unknown;
    if (delay.shares_unknown && !is_assumed) delay.at_first = declared_value(operand, true);
    // An x differs from every value.
    if (delay.at_first == kNoNode && name != "$past") delay.at_first = words_.invert(delay.value);
  }
  if (name == "$past") {
    const Number ticks =
        argument(call, 1) ? words_.value(evaluated(*argument(call, 1))) : Number(1);
    if (ticks > kMaxTicks)
      refuse(call, fmt::format("$past looks back above the limit of {} ticks", kMaxTicks),
             "use a counter");
    if (argument(call, 2) != nullptr) delay.gate = truth(*argument(call, 2));
    delay.ticks = static_cast<std::uint32_t>(ticks.get_ui());
  } else if (name == "$rose" || name == "$fell") {
    delay.value = words_.slice(delay.value, 0, 1);
    if (delay.at_first != kNoNode) delay.at_first = words_.slice(delay.at_first, 0, 1);
  }
  const NodeId now = delay.value;
  const NodeId before = delay.wire = draft_.new_wire({words_.width(now)});
  draft_.delays.push_back(delay);
  if (name == "$past") return before;
  if (name == "$rose") return words_.both(now, words_.invert(before));
  if (name == "$fell") return words_.both(before, words_.invert(now));
  return name == "$stable" ? words_.equal(now, before) : words_.invert(words_.equal(now, before));
}

void Executor::read_memory(const ast::CallExpression& call, bool is_binary) {
  check_is_in_time(place_of(call));
  const ast::Expression* given = &call.arguments()[0]->unwrapImplicitConversions();
  if (const ast::Symbol* symbol = given->getSymbolReference();
      symbol && given->type->isString() && symbol->kind == ast::SymbolKind::Variable &&
      symbol->as<ast::ValueSymbol>().getInitializer())
    given = symbol->as<ast::ValueSymbol>().getInitializer();
  const slang::ConstantValue text = evaluate(*given);
  if (text.bad()) refuse(call, "the name of the file must be constant", "make it a parameter");
  const std::string name = text.convertToStr().str();
  const fs::path beside =
      fs::path(draft_.messages.line_of(place_of(call)).file).parent_path() / name;
  std::error_code ignored;
  const fs::path path = fs::is_regular_file(name, ignored) ? fs::path(name) : beside;
  if (!fs::is_regular_file(path, ignored))
    refuse(call, fmt::format("there is no file {}, here or beside this source", quote(name)));
  symbols_.data_files.insert(fs::canonical(path).string());
  const Input file = read_input(fs::absolute(path).string(), words_.effort());

  const ast::Expression& array = *argument(call, 1);
  const Target whole = target(array);
  const draft::Variable shape = shape_of(*array.type);
  const draft::Bounds outer = shape.dimensions.at(0);
  const auto row = static_cast<std::int64_t>(shape.cell_count()) / outer.count();
  const auto bound = [&](std::size_t position, std::int64_t otherwise) {
    if (argument(call, position) == nullptr) return otherwise;
    const slang::ConstantValue number = evaluate(*argument(call, position));
    const auto index = number.isInteger() ? number.integer().as<std::int64_t>() : std::nullopt;
    if (!index || *index < outer.lower() || *index >= outer.lower() + outer.count())
      refuse(call, "an address must be constant, and within the array");
    return *index;
  };
  const draft::Bounds range{bound(2, outer.lower()), bound(3, outer.lower() + outer.count() - 1)};
  const std::int64_t direction = range.left <= range.right ? 1 : -1;
  std::int64_t index = range.left;
  std::int64_t column = 0;
  for (const draft::MemoryWord& found : draft::read_memory_file(file, is_binary, words_.effort())) {
    if (found.address) std::tie(index, column) = std::pair(*found.address, 0);
    if (index < range.lower() || index >= range.lower() + range.count()) {
      draft_.messages.warn(
          place_of(call),
          fmt::format("the words from line {} of {} on are out of range", found.line, quote(name)));
      return;
    }
    const NodeId known = words_.constant(shape.cell_width, found.value);
    const NodeId content = found.unknown == 0
                               ? known
                               : words_.merge(words_.constant(shape.cell_width, found.unknown),
                                              words_.fresh(shape.cell_width), known);
    write(word_of(whole, shape, (index - outer.lower()) * row + column), content,
          draft::Assignment::blocking);
    if (++column == row) std::tie(index, column) = std::pair(index + direction, 0);
  }
}

}  // namespace kavy::lowering
