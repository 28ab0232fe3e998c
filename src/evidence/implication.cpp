#include "evidence/implication.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <queue>

namespace kavy {
namespace {

using Clause = Implication::Clause;

constexpr Ticks kTicksPerClause = 20;
constexpr Ticks kTicksPerSolverCall = 500;
constexpr Ticks kTicksPerSolverPoll = 2000;
constexpr int kUnsatisfiable = 20;

/// CaDiCaL, loaded with the gates that some clauses read.
class GateSolver : CaDiCaL::Terminator {
 public:
  GateSolver(const Aig& aig, Effort& effort)
      : aig_(aig), effort_(effort), readers_(aig.size(), 0), variables_(aig.size(), 0) {
    solver_.set("quiet", 1);
    // Newer versions would otherwise add variables of their own, which clash with ours.
    solver_.set("factor", 0);
    // Measured on goals that are many and easy.
    for (const char* option : {"phase", "chrono"}) solver_.set(option, 0);
    solver_.connect_terminator(this);
  }

  /// First for every clause that is to come, and then count_readers().
  void announce(const Clause& clause) {
    for (const Lit lit : clause) readers_[lit.var()] = kMany;
  }

  void count_readers() {
    for (Var var = static_cast<Var>(aig_.size()); var-- > 1;) {
      if (readers_[var] == 0 || !aig_.is_gate(var)) continue;
      for (const Lit operand : {aig_.left(var), aig_.right(var)}) {
        if (readers_[operand.var()] < kMany) ++readers_[operand.var()];
      }
    }
  }

  void assume(const Clause& clause) { add(clause); }
  int variable_count() const { return variable_count_; }

  /// Each goal must be prepared before it is proved.
  void prepare(const Clause& goal) {
    for (const Lit lit : goal) solver_.freeze(literal(lit));
  }

  /// Keeps the clause if it follows from the others.
  bool prove(const Clause& clause) {
    while (!unencoded_.empty()) {
      const Var gate = unencoded_.top();
      unencoded_.pop();
      encode(gate);
    }
    effort_.spend(kTicksPerSolverCall);
    for (const Lit lit : clause) solver_.assume(-literal(lit));
    const int answer = solver_.solve();
    if (answer == 0) throw Interrupted();
    if (answer != kUnsatisfiable) return false;
    add(clause);
    for (const Lit lit : clause) solver_.melt(literal(lit));
    return true;
  }

 private:
  static constexpr std::uint8_t kMany = 2;

  bool terminate() override { return !effort_.try_spend(kTicksPerSolverPoll); }

  /// Asking for a gate's literal is what gets the gate encoded.
  int literal(Lit lit) {
    int& variable = variables_[lit.var()];
    if (variable == 0) {
      variable = ++variable_count_;
      if (aig_.is_gate(lit.var())) unencoded_.push(lit.var());
    }
    return lit.negated() ? -variable : variable;
  }

  template <typename Literals = std::initializer_list<Lit>>
  void add(const Literals& clause) {
    effort_.spend(kTicksPerClause);
    for (const Lit lit : clause) solver_.add(literal(lit));
    solver_.add(0);
  }

  bool is_private_gate(Lit lit) const {
    return aig_.is_gate(lit.var()) && readers_[lit.var()] == 1;
  }

  /// gate = select ? when_true : when_false. An exclusive or is such a choice too.
  struct Choice {
    Lit select = kNoLit;
    Lit when_true;
    Lit when_false;
  };

  Choice as_choice(Var gate) const {
    const Lit a = aig_.left(gate);
    const Lit b = aig_.right(gate);
    if (!a.negated() || !b.negated() || !is_private_gate(a) || !is_private_gate(b)) return {};
    const Lit first[] = {aig_.left(a.var()), aig_.right(a.var())};
    const Lit second[] = {aig_.left(b.var()), aig_.right(b.var())};
    for (int i = 0; i < 2; ++i) {
      for (int j = 0; j < 2; ++j) {
        if (first[i] == ~second[j]) return {first[i], ~first[1 - i], ~second[1 - j]};
      }
    }
    return {};
  }

  void encode(Var gate) {
    const Lit output(gate);
    const auto [select, when_true, when_false] = as_choice(gate);
    if (select == kNoLit) return encode_conjunction(output);
    add({~select, ~when_true, output});
    add({~select, when_true, ~output});
    add({select, ~when_false, output});
    add({select, when_false, ~output});
  }

  void encode_conjunction(Lit output) {
    long_clause_.assign(1, output);
    pending_ = {aig_.left(output.var()), aig_.right(output.var())};
    while (!pending_.empty()) {
      const Lit operand = pending_.back();
      pending_.pop_back();
      if (!operand.negated() && is_private_gate(operand) &&
          as_choice(operand.var()).select == kNoLit) {
        pending_.push_back(aig_.left(operand.var()));
        pending_.push_back(aig_.right(operand.var()));
      } else {
        add({~output, operand});
        long_clause_.push_back(~operand);
      }
    }
    add(long_clause_);
  }

  const Aig& aig_;
  Effort& effort_;
  CaDiCaL::Solver solver_;
  /// By node: 0, 1 or kMany. A gate with one reader may be folded into that reader's clauses.
  std::vector<std::uint8_t> readers_;
  std::vector<int> variables_;
  int variable_count_ = 0;
  std::priority_queue<Var> unencoded_;
  std::vector<Lit> pending_;
  Clause long_clause_;
};

/// Marks the nodes that share an input with the cone of `roots`.
std::vector<bool> nodes_in_touch_with(const Aig& aig, const std::vector<Lit>& roots) {
  std::vector<bool> touches = aig.cone(roots);
  touches[0] = false;
  for (Var var = 1; var < aig.size(); ++var) {
    if (aig.is_gate(var))
      touches[var] = touches[aig.left(var).var()] || touches[aig.right(var).var()];
  }
  return touches;
}

/// Proves goals without any premise, and returns how many of the first it has proved. A solver
/// propagates through all that it holds, so a new one takes over whenever it has doubled.
std::size_t prove_outright(const Aig& aig, const std::vector<const Clause*>& goals,
                           Effort& effort) {
  const int slack = 300 + static_cast<int>(aig.size() / 200);
  std::optional<GateSolver> solver;
  int most_variables = 0;
  for (std::size_t i = 0; i < goals.size(); ++i) {
    const bool starts_anew = !solver || solver->variable_count() > most_variables;
    if (starts_anew) {
      solver.emplace(aig, effort);
      for (const Clause* goal : goals) solver->announce(*goal);
      solver->count_readers();
    }
    solver->prepare(*goals[i]);
    if (!solver->prove(*goals[i])) return i;
    if (starts_anew) most_variables = 2 * solver->variable_count() + slack;
  }
  return goals.size();
}

}  // namespace

void Implication::split(Lit signal, bool is_goal) {
  stated_.resize(2 * aig_.size());
  std::vector<Lit> pending = {signal};
  while (!pending.empty()) {
    const Lit lit = pending.back();
    pending.pop_back();
    if (lit == kTrue || stated_[lit.code()]) continue;
    stated_[lit.code()] = true;
    if (lit == kFalse) {
      statements_.push_back({{}, is_goal});
    } else if (lit.negated() || !aig_.is_gate(lit.var())) {
      statements_.push_back({{lit}, is_goal});
    } else {
      pending.push_back(aig_.right(lit.var()));
      pending.push_back(aig_.left(lit.var()));
    }
  }
}

void Implication::add(Clause clause, bool is_goal) {
  std::erase(clause, kFalse);
  std::sort(clause.begin(), clause.end());
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  if (clause.size() <= 1) return split(clause.empty() ? kFalse : clause[0], is_goal);
  const auto opposite = [](Lit a, Lit b) { return a == ~b; };
  const bool always_true = clause[0] == kTrue || std::adjacent_find(clause.begin(), clause.end(),
                                                                    opposite) != clause.end();
  if (!always_true) statements_.push_back({std::move(clause), is_goal});
}

/// Many goals that no premise bears on, such as combinational assertions, are proved apart.
std::vector<const Implication::Statement*> Implication::without_outright_goals(
    Effort& effort) const {
  constexpr std::size_t kFewestGoals = 100;
  std::vector<Lit> assumed;
  for (const auto& [clause, is_goal] : statements_) {
    if (!is_goal) assumed.insert(assumed.end(), clause.begin(), clause.end());
  }
  const std::vector<bool> touches = nodes_in_touch_with(aig_, assumed);
  std::vector<const Clause*> goals;
  for (const auto& [clause, is_goal] : statements_) {
    if (is_goal && std::ranges::none_of(clause, [&](Lit lit) { return touches[lit.var()]; }))
      goals.push_back(&clause);
  }
  goals.resize(goals.size() < kFewestGoals ? 0 : prove_outright(aig_, goals, effort));
  std::vector<const Statement*> open;
  auto proved = goals.begin();
  for (const Statement& statement : statements_) {
    if (proved != goals.end() && *proved == &statement.clause) {
      ++proved;
    } else {
      open.push_back(&statement);
    }
  }
  return open;
}

bool Implication::holds(Effort& effort) const {
  if (std::ranges::none_of(statements_, &Statement::is_goal)) return true;
  const std::vector<const Statement*> open = without_outright_goals(effort);
  if (std::ranges::none_of(open, &Statement::is_goal)) return true;
  GateSolver solver(aig_, effort);
  for (const Statement* statement : open) solver.announce(statement->clause);
  solver.count_readers();
  for (auto next = open.begin(); next != open.end();) {
    for (; next != open.end() && !(*next)->is_goal; ++next) solver.assume((*next)->clause);
    for (auto goal = next; goal != open.end() && (*goal)->is_goal; ++goal)
      solver.prepare((*goal)->clause);
    for (; next != open.end() && (*next)->is_goal; ++next) {
      if (!solver.prove((*next)->clause)) return false;
    }
  }
  return true;
}

}  // namespace kavy
