// Concurrent assertions: their context, clocks and local variables.
#include "formats/verilog/slang/property_reader.hpp"

namespace kavy::lowering {
namespace {

bool have_same_events(const draft::Process& a, const draft::Process& b) {
  return a.is_on_global_clock == b.is_on_global_clock &&
         std::ranges::equal(a.events, b.events, [](const draft::Event& x, const draft::Event& y) {
           return x.edge == y.edge && x.gate == y.gate;
         });
}

/// Whether the clock is among the events of the procedure, whose others are resets.
bool is_clock_of(const draft::Process& clock, const draft::Process& procedure) {
  return have_same_events(clock, procedure) ||
         (clock.events.size() == 1 &&
          std::ranges::any_of(procedure.events, [&](draft::Event event) {
            return event.edge == clock.events[0].edge && event.gate == clock.events[0].gate;
          }));
}

/// What is left without clocks, and with names expanded. Only that may be a `disable iff`.
const ast::AssertionExpr* outermost(const ast::AssertionExpr& source) {
  if (const auto* clocked = source.as_if<ast::ClockingAssertionExpr>())
    return outermost(clocked->expr);
  const auto* simple = source.as_if<ast::SimpleAssertionExpr>();
  const auto* named = simple ? simple->expr.as_if<ast::AssertionInstanceExpression>() : nullptr;
  return named != nullptr && !simple->repetition ? outermost(named->body) : &source;
}

/// Action blocks are not run, so they must not change the design.
void check_action(const ast::Statement* action, draft::Messages& messages) {
  if (action == nullptr || action->kind == ast::StatementKind::Empty) return;
  const auto* effect = action->as_if<ast::ExpressionStatement>();
  if (const auto* block = action->as_if<ast::BlockStatement>()) {
    check_action(&block->body, messages);
  } else if (const auto* list = action->as_if<ast::StatementList>()) {
    for (const ast::Statement* part : list->list) check_action(part, messages);
  } else if (const auto* branch = action->as_if<ast::ConditionalStatement>()) {
    check_action(&branch->ifTrue, messages);
    check_action(branch->ifFalse, messages);
  } else if (const auto* call = effect ? effect->expr.as_if<ast::CallExpression>() : nullptr) {
    if (!call->isSystemCall())
      messages.warn_once(place_of(*action),
                         "calls in the action blocks of concurrent assertions are not run");
  } else {
    messages.refuse(place_of(*action), "the action block of a concurrent assertion can only report",
                    "hide this statement with `ifndef FORMAL");
  }
}

void renumber_clocks(sva::Expr& expr, std::size_t first) {
  expr.clock = expr.clock == first ? 0 : expr.clock == 0 ? first : expr.clock;
  for (sva::Expr& operand : expr.operands) renumber_clocks(operand, first);
}

}  // namespace

void Executor::run_concurrent(const ast::ConcurrentAssertionStatement& statement) {
  draft::Check check = new_check(statement, statement.assertionKind);
  PropertyReader(*this, check.directive, check.place).read(statement, check);
  draft_.checks.push_back(std::move(check));
  check_action(statement.ifTrue, draft_.messages);
  check_action(statement.ifFalse, draft_.messages);
}

const ast::Expression& Executor::sampled_by(const ast::ClockVarSymbol& input, draft::Place place) {
  const auto& block = input.getParentScope()->asSymbol().as<ast::ClockingBlockSymbol>();
  const bool is_plain =
      input.direction != ast::ArgumentDirection::Out && input.getInitializer() != nullptr;
  const ast::ClockingSkew skew =
      input.inputSkew.hasValue() ? input.inputSkew : block.getDefaultInputSkew();
  const bool has_skew =
      skew.edge != ast::EdgeKind::None ||
      (skew.delay != nullptr && skew.delay->kind != ast::TimingControlKind::OneStepDelay);
  const draft::ProcessId own = clock_of(block.getEvent());
  if (!is_plain || has_skew || assertion_clock_ == draft::kNoProcess ||
      !is_clock_of(draft_.processes[own], draft_.processes[assertion_clock_])) {
    draft_.messages.refuse(
        place,
        "of a clocking block, only inputs without skew are handled, in assertions on its clock",
        "use the signal itself");
  }
  return *input.getInitializer();
}

NodeId Executor::end_point(const ast::CallExpression& call) {
  ++signal_reads_;
  const draft::ProcessId observer = assertion_clock_;
  return PropertyReader(*this, sva::Directive::assertion, place_of(call))
      .read_end_point(call, observer);
}

NodeId Executor::captured(NodeId value, std::string_view name) {
  const bool may_change = property_reader_ != nullptr && call_depth_ == 0 && !past_depth_;
  return may_change && !words_.is_constant(value) ? property_reader_->capture(value, name) : value;
}

PropertyReader::PropertyReader(Executor& executor, sva::Directive directive, draft::Place place)
    : executor_(executor),
      draft_(executor.draft_),
      words_(executor.words_),
      place_(place),
      outer_locals_(executor.live_locals_.size()),
      reader_(executor.property_reader_, this),
      frame_(executor.frame_, executor.frame_),
      sampling_(executor.is_sampling_, true),
      flowing_clock_(executor.assertion_clock_, executor.assertion_clock_),
      first_tick_(executor.first_tick_, directive == sva::Directive::assumption
                                            ? Executor::FirstTick::lenient
                                            : Executor::FirstTick::standard) {
  assertion_.directive = directive;
  forget_locals();
}

/// The condition of `disable iff` and a sequence under `.triggered` belong to no thread.
void PropertyReader::forget_locals() {
  std::erase_if(executor_.frame_, [](const auto& entry) {
    return entry.first->kind == ast::SymbolKind::LocalAssertionVar;
  });
}

PropertyReader::~PropertyReader() { executor_.release_locals(outer_locals_); }

void PropertyReader::read(const ast::ConcurrentAssertionStatement& statement, draft::Check& check) {
  const draft::Process& process = executor_.procedure_.process();
  const bool is_clocked = process.kind == draft::Process::Kind::clocked;
  assertion_.is_initial = process.kind == draft::Process::Kind::initial;
  if (!words_.is_ones(executor_.store_.path())) assertion_.enable = executor_.store_.path();
  // As for the immediate assertions beside it.
  if (is_clocked && statement.propertySpec.kind != ast::AssertionExprKind::Clocking)
    executor_.first_tick_ = Executor::FirstTick::free;

  if (is_clocked ||
      executor_.symbols_.compilation().getDefaultClocking(*executor_.scope_) != nullptr)
    executor_.assertion_clock_ = executor_.current_clock();

  outermost_ = outermost(statement.propertySpec);
  Expr whole = property(statement.propertySpec);
  std::size_t first = leading_clock(whole);
  // The procedure starts an attempt, which then waits for its own clock.
  const bool waits = is_clocked && !is_clock_of(draft_.processes[clocks_[first]], process);
  if (waits) first = position_of(executor_.procedure_.id());

  if (disable_ == nullptr)
    disable_ = executor_.symbols_.compilation().getDefaultDisable(*executor_.scope_);
  if (disable_ != nullptr) {
    const Executor::Scoped clock(executor_.assertion_clock_, clocks_[first]);
    const Executor::Scoped no_capture(executor_.property_reader_, nullptr);
    forget_locals();
    assertion_.disable = condition(*disable_);
  }
  if (waits || !captured_.empty()) whole = after_assignments(std::move(whole), captured_, first);
  renumber_clocks(whole, first);
  std::swap(clocks_[0], clocks_[first]);
  assertion_.property = std::move(whole);
  check.clocks = clocks_;
  check.concurrent = std::move(assertion_);
}

NodeId PropertyReader::read_end_point(const ast::CallExpression& call, draft::ProcessId observer) {
  const auto* named = call.arguments()[0]->as_if<ast::AssertionInstanceExpression>();
  if (named == nullptr) executor_.refuse(call, "only a sequence can be triggered");
  const Executor::Scoped no_capture(executor_.property_reader_, nullptr);
  assertion_.property = instance(*named, Wanted::sequence);
  const std::size_t first = leading_clock(assertion_.property);
  const bool is_same = observer == draft::kNoProcess ||
                       is_clock_of(draft_.processes[clocks_[first]], draft_.processes[observer]);
  if (!is_same || !runs_on(assertion_.property, first)) {
    executor_.refuse(call, "the end of a sequence is handled only on its own clock",
                     "join the sequences with ##1 or |=>");
  }
  renumber_clocks(assertion_.property, first);
  assertion_.clocks.resize(clocks_.size());
  assertion_.place = draft_.messages.where(place_);
  const NodeId wire = draft_.new_wire({1});
  draft_.end_points.push_back({wire, std::move(assertion_), clocks_[first]});
  return wire;
}

void PropertyReader::set_clock(const ast::TimingControl& control) {
  executor_.assertion_clock_ = executor_.clock_of(control);
}

std::size_t PropertyReader::clock() {
  return position_of(executor_.assertion_clock_ = executor_.current_clock());
}

std::size_t PropertyReader::position_of(draft::ProcessId clock) {
  for (std::size_t i = 0; i < clocks_.size(); ++i) {
    if (have_same_events(draft_.processes[clocks_[i]], draft_.processes[clock])) return i;
  }
  clocks_.push_back(clock);
  return clocks_.size() - 1;
}

void PropertyReader::note_signals(const ast::Expression& expression) {
  expression.visitSymbolReferences([&](const ast::Expression&, const ast::Symbol& symbol) {
    const auto* port = symbol.as_if<ast::ModportPortSymbol>();
    if (port != nullptr && port->getConnectionExpr() != nullptr)
      note_signals(*port->getConnectionExpr());
    const auto* variable = symbol.as_if<ast::VariableSymbol>();
    if (symbol.kind == ast::SymbolKind::ClockVar && variable->getInitializer() != nullptr)
      note_signals(*variable->getInitializer());
    const bool is_signal =
        symbol.kind == ast::SymbolKind::Net ||
        (symbol.kind == ast::SymbolKind::Variable && !executor_.frame_.contains(&symbol) &&
         variable->lifetime == ast::VariableLifetime::Static);
    if (!is_signal || !is_bits(symbol.as<ast::ValueSymbol>().getType())) return;
    const std::string& name = executor_.symbols_.variable(symbol.as<ast::ValueSymbol>()).name;
    if (std::ranges::count(assertion_.signals, name) == 0) assertion_.signals.push_back(name);
  });
}

std::size_t PropertyReader::add_local(std::string_view name, std::uint32_t width) {
  std::string unique(name);
  for (int number = 2; std::ranges::count(assertion_.locals, unique, &sva::Local::name) > 0;
       ++number)
    unique = fmt::format("{}#{}", name, number);
  assertion_.locals.push_back({unique, words_.fresh(width)});
  return assertion_.locals.size() - 1;
}

NodeId PropertyReader::capture(NodeId node, std::string_view name) {
  auto found = std::ranges::find(captured_, node, &sva::LocalAssignment::value);
  if (found == captured_.end())
    found = captured_.insert(found, {add_local(name, words_.width(node)), node});
  return assertion_.locals[found->local].placeholder;
}

sva::LocalAssignment PropertyReader::assignment_to(const ast::Expression& left,
                                                   const std::function<void()>& write) {
  const auto found = locals_.find(left.getSymbolReference());
  if (found == locals_.end()) executor_.refuse(left, "this is no local variable of the sequence");
  const draft::Variable& variable = *executor_.frame_.at(found->first);
  const NodeId placeholder = assertion_.locals[found->second].placeholder;
  write();
  const NodeId value = executor_.procedure_.read(variable, 0, words_.width(placeholder));
  executor_.procedure_.write(variable, 0, placeholder, words_.bit(true),
                             draft::Assignment::blocking);
  return {found->second, value};
}

sva::Expr PropertyReader::with_assignments(Expr matched,
                                           std::span<const ast::Expression* const> items) {
  std::vector<sva::LocalAssignment> assignments;
  for (const ast::Expression* item : items) {
    if (const auto* call = item->as_if<ast::CallExpression>()) {
      if (!call->isSystemCall())
        draft_.messages.warn_once(place_of(*item), "calls at the match of a sequence are not run");
      continue;
    }
    note_signals(*item);
    const auto* assigned = item->as_if<ast::AssignmentExpression>();
    const ast::Expression& left =
        assigned ? assigned->left() : item->as<ast::UnaryExpression>().operand();
    assignments.push_back(assignment_to(left, [&] { executor_.perform(*item); }));
  }
  return followed_by(std::move(matched), std::move(assignments));
}

sva::Expr PropertyReader::followed_by(Expr matched, std::vector<sva::LocalAssignment> assignments) {
  if (assignments.empty()) return matched;
  const std::size_t leading = leading_clock(matched);
  return {.form = Form::assign,
          .operands = {std::move(matched)},
          .assignments = std::move(assignments),
          .clock = leading};
}

sva::Expr PropertyReader::after_assignments(Expr body,
                                            std::vector<sva::LocalAssignment> assignments,
                                            std::size_t clock) {
  const Form form = is_sequence(body.form) ? Form::delay : Form::implication;
  Expr start = followed_by({.condition = words_.bit(true), .clock = clock}, std::move(assignments));
  return {.form = form, .operands = {std::move(start), std::move(body)}, .clock = clock};
}

sva::Expr PropertyReader::instance(const ast::AssertionInstanceExpression& source, Wanted wanted) {
  if (source.isRecursiveProperty) {
    executor_.refuse(source, "a recursive property is not handled",
                     "write it with always or until");
  }
  for (const ast::LocalAssertionVarSymbol* local : source.localVars) {
    const draft::Variable& variable = executor_.add_local(*local);
    const std::size_t position = locals_[local] =
        add_local(local->name, static_cast<std::uint32_t>(variable.width()));
    executor_.procedure_.write(variable, 0, assertion_.locals[position].placeholder,
                               words_.bit(true), draft::Assignment::blocking);
  }
  // A property has no end at which to hand values back.
  Expr body = enclosed(source.body, source.localVars.empty() || source.type->isPropertyType()
                                        ? wanted
                                        : Wanted::sequence);
  const std::size_t first = leading_clock(body);
  const Executor::Scoped on_first(executor_.assertion_clock_, source.localVars.empty()
                                                                  ? executor_.assertion_clock_
                                                                  : clocks_[first]);

  std::vector<sva::LocalAssignment> before;
  std::vector<sva::LocalAssignment> after;
  const auto take = [&](const ast::Symbol& local, const ast::Expression& value) {
    note_signals(value);
    const NodeId placeholder = assertion_.locals[locals_[&local]].placeholder;
    before.push_back({locals_[&local], executor_.value_as(value, words_.width(placeholder))});
  };
  for (const auto& [formal, given] : source.arguments) {
    const auto local =
        std::ranges::find(source.localVars, formal, &ast::LocalAssertionVarSymbol::formalPort);
    if (local == source.localVars.end()) continue;
    const ast::Expression& actual = *std::get<const ast::Expression*>(given);
    if (formal->direction != ast::ArgumentDirection::Out) take(**local, actual);
    if (formal->direction == ast::ArgumentDirection::In) continue;
    const ast::Expression& left = actual.unwrapImplicitConversions();
    const NodeId value = words_.resize(executor_.read(**local), executor_.width_of(left),
                                       (*local)->getType().isSigned());
    after.push_back(
        assignment_to(left, [&] { executor_.assign(left, value, draft::Assignment::blocking); }));
  }
  for (const ast::LocalAssertionVarSymbol* local : source.localVars) {
    if (const ast::Expression* initial = local->getInitializer()) take(*local, *initial);
  }

  body = followed_by(std::move(body), std::move(after));
  if (before.empty()) return body;
  if (!is_sequence(body.form) || !admits_empty(source.body))
    return after_assignments(std::move(body), before, first);
  Expr empty = {.form = Form::repeat,
                .operands = {{.condition = words_.bit(true), .clock = first}},
                .clock = first};
  return {.form = Form::sequence_or,
          .operands = {after_assignments(std::move(body), before, first), std::move(empty)},
          .clock = first};
}

}  // namespace kavy::lowering
