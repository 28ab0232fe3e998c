// Loops, which are unrolled, and jumps.
#include <bit>

#include "formats/verilog/draft/satisfiable.hpp"
#include "formats/verilog/slang/executor.hpp"

namespace kavy::lowering {
namespace {

using Kind = ast::StatementKind;

constexpr std::uint64_t kMaxRounds = 1U << 19;
/// For a loop whose end depends on signals.
constexpr std::size_t kMaxOpenRounds = 4096;

}  // namespace

void Executor::with_exit(Kind jump, const ast::Symbol* block, const std::function<void()>& body) {
  exits_.push_back({jump, block});
  body();
  if (exits_.back().flag != nullptr) procedure_.release(*exits_.back().flag);
  exits_.pop_back();
}

void Executor::jump(const ast::Statement& statement, const ast::Symbol* block) {
  const auto exit = std::find_if(exits_.rbegin(), exits_.rend(), [&](const Exit& open) {
    return block != nullptr ? open.block == block : open.jump == statement.kind;
  });
  if (exit == exits_.rend())
    refuse(statement, "only a block around this statement can be disabled", "use a flag");
  if (exit->flag == nullptr) {
    draft::Variable flag;
    flag.starts_at_zero = true;
    exit->flag = &procedure_.add_local(std::move(flag));
  }
  procedure_.write(*exit->flag, 0, words_.bit(true), words_.bit(true), draft::Assignment::blocking);
}

bool Executor::go_on() {
  NodeId has_jumped = words_.bit(false);
  for (const Exit& exit : exits_) {
    if (exit.flag != nullptr)
      has_jumped = words_.either(has_jumped, procedure_.read(*exit.flag, 0, 1));
  }
  if (words_.is_constant(has_jumped)) return words_.is_zero(has_jumped);
  store_.open(words_.invert(has_jumped));
  for (const Exit& exit : exits_) {
    if (exit.flag != nullptr)
      procedure_.write(*exit.flag, 0, words_.bit(false), words_.bit(true),
                       draft::Assignment::blocking);
  }
  return true;
}

void Executor::run_round(const ast::Statement& body) {
  with_exit(Kind::Continue, nullptr, [&] { run(body); });
}

/// Each round runs inside the branch of the one before, so a counter stays constant.
void Executor::unroll(const ast::Statement& loop, const ast::Statement& body,
                      const std::function<NodeId(std::uint64_t)>& condition,
                      const std::function<void()>& step) {
  constexpr const char* kHint = "count to a constant, and leave early with \"break\"";
  with_exit(Kind::Break, nullptr, [&] {
    const std::size_t depth = store_.depth();
    std::size_t next_check = 8;
    for (std::uint64_t round = 0;; ++round) {
      const NodeId goes_on = condition(round);
      if (words_.is_zero(goes_on)) break;
      if (!words_.is_ones(goes_on)) store_.open(goes_on);
      if (const std::size_t open = store_.depth() - depth; open > next_check) {
        if (!draft::may_hold(words_, store_.path())) break;
        if (open > kMaxOpenRounds)
          refuse(loop, fmt::format("this loop may run more than {} times", kMaxOpenRounds), kHint);
        next_check *= 2;
      }
      if (round == kMaxRounds)
        refuse(loop, fmt::format("this loop does not end within {} rounds", kMaxRounds), kHint);
      const bool had_waited = waited_at_.has_value();
      run_round(body);
      // Whatever it does after a wait is refused, so two rounds tell all.
      if (!go_on() || had_waited) break;
      step();
    }
    store_.close_to(depth);
  });
}

void Executor::note_counters(const ast::Expression& expression) {
  expression.visitSymbolReferences([&](const ast::Expression&, const ast::Symbol& symbol) {
    if (!ast::VariableSymbol::isKind(symbol.kind)) return;
    counters_.push_back(&symbol);
    take_initial_value(symbol);
  });
}

void Executor::run_for(const ast::ForLoopStatement& loop) {
  const Scoped counters(counters_, counters_);
  const std::ptrdiff_t outer_counters = std::ssize(counters_);
  counters_.insert(counters_.end(), loop.loopVars.begin(), loop.loopVars.end());
  for (const ast::Expression* start : loop.initializers) {
    value(*start);
    if (const auto* assigned = start->as_if<ast::AssignmentExpression>())
      note_counters(assigned->left());
  }
  const std::vector own(counters_.begin() + outer_counters, counters_.end());
  std::vector<NodeId> marked;
  // Counters that come round again show an endless loop long before the limit does.
  const auto check_progress = [&](std::uint64_t round) {
    std::vector<NodeId> now;
    for (const ast::Symbol* counter : own) now.push_back(read(counter->as<ast::ValueSymbol>()));
    if (!now.empty() && now == marked)
      refuse(loop, "this loop does not end: its counter comes round again",
             "make the counter wider");
    if (std::has_single_bit(round)) marked = now;
  };
  unroll(
      loop, loop.body,
      [&](std::uint64_t round) {
        if (round >= kMaxOpenRounds) check_progress(round);
        return loop.stopExpr != nullptr ? truth(*loop.stopExpr) : words_.bit(true);
      },
      [&] {
        for (const ast::Expression* step : loop.steps) value(*step);
      });
}

void Executor::run_foreach(const ast::ForeachLoopStatement& loop, std::size_t dimension) {
  if (dimension == loop.loopDims.size()) return run_round(loop.body);
  const auto& [range, counter] = loop.loopDims[dimension];
  if (counter == nullptr) return run_foreach(loop, dimension + 1);
  if (!range) width_of(loop.arrayRef);
  const std::size_t depth = store_.depth();
  const draft::Bounds bounds{range->left, range->right};
  for (std::int64_t k = bounds.count(); k-- > 0 && go_on();) {
    const Scoped index(bound_[counter], words_.constant(counter->getType().getBitWidth(),
                                                        bounds.lower() + bounds.mirror(k)));
    run_foreach(loop, dimension + 1);
  }
  store_.close_to(depth);
}

void Executor::run_repeat(const ast::RepeatLoopStatement& loop) {
  const NodeId count =
      draft::offset_from(words_, {value(loop.count), loop.count.type->isSigned()}, 0);
  const auto condition = [&](std::uint64_t round) {
    return draft::less(words_, words_.constant(words_.width(count), round), count, true);
  };
  unroll(loop, loop.body, condition, [] {});
}

void Executor::run_while(const ast::Statement& loop, const ast::Expression* condition,
                         const ast::Statement& body) {
  const Scoped counters(counters_, counters_);
  if (condition != nullptr) note_counters(*condition);
  const auto goes_on = [&](std::uint64_t round) {
    const bool is_sure = condition == nullptr || (round == 0 && loop.kind == Kind::DoWhileLoop);
    return is_sure ? words_.bit(true) : truth(*condition);
  };
  unroll(loop, body, goes_on, [] {});
}

}  // namespace kavy::lowering
