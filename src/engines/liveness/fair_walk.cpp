#include "engines/liveness/fair_walk.hpp"

#include <algorithm>

#include "circuit/liveness.hpp"

namespace kavy {

FairWalk::Window::Window(const TransitionSystem& system, Unroller::Start start, Effort& effort)
    : unroller(system, start, effort), solver(unroller.aig(), BackendKind::light, effort) {
  for (const Latch& latch : system.latches)
    solver.encode(state.emplace_back(unroller.at(latch.current, 0)));
  for (int step = 0; step < kLookahead; ++step) {
    for (const Lit input : system.inputs)
      solver.encode(inputs.emplace_back(unroller.at(input, step)));
    for (const Lit constraint : system.constraints) solver.require(unroller.at(constraint, step));
  }
}

FairWalk::FairWalk(const TransitionSystem& system, std::size_t property, std::uint64_t seed,
                   Effort& effort)
    : system_(system),
      signals_(recurring_signals(system, property)),
      random_(seed),
      effort_(effort),
      simulator_(system, 1, effort),
      first_(system, Unroller::Start::reset, effort),
      later_(system, Unroller::Start::anywhere, effort) {
  signals_.push_back(kTrue);
}

Counterexample FairWalk::search() {
  while (true) {
    if (std::optional<Counterexample> lasso = walk()) return std::move(*lasso);
  }
}

std::optional<Counterexample> FairWalk::walk() {
  constexpr std::size_t kPatience = 200;
  const std::size_t tries = std::size_t{4000} << random_.below(5);
  std::vector<Lit> wishes = draw_wishes(first_, kTrue, first_.inputs.size());
  for (const Lit latch : first_.state) {
    if (!latch.is_constant()) wishes.push_back(latch ^ random_.coin());
  }
  if (!plan(first_, {}, std::move(wishes))) return std::nullopt;
  RunTree::State initial;
  for (const Lit latch : first_.state) initial.push_back(first_.solver.is_true(latch));
  RunTree tree(std::move(initial), signals_.size(), random_, effort_);
  follow_plan(first_, tree);
  Temper temper = draw_temper();
  for (std::size_t i = 0, idle = 0; i < tries && !tree.is_lasso(); ++i) {
    const bool has_moved = step(tree, temper);
    idle = tree.is_at_new_landmark() ? 0 : idle + 1;
    if (has_moved && idle < kPatience) continue;
    tree.return_to_landmark();
    temper = draw_temper();
    idle = 0;
  }
  return tree.is_lasso() ? std::optional(tree.lasso()) : std::nullopt;
}

FairWalk::Temper FairWalk::draw_temper() {
  return {std::size_t{2} << random_.below(5), std::size_t{1} << random_.below(7)};
}

/// False at a dead end.
bool FairWalk::step(RunTree& tree, Temper temper) {
  std::vector<Lit> facts;
  for (std::size_t bit = 0; bit < later_.state.size(); ++bit)
    facts.push_back(later_.state[bit] ^ !tree.state()[bit]);
  const Lit goal =
      random_.below(temper.leisure) == 0 ? signals_[tree.most_overdue_signal()] : kTrue;
  if (!plan(later_, std::move(facts), draw_wishes(later_, goal, temper.changes))) return false;
  follow_plan(later_, tree);
  return true;
}

void FairWalk::follow_plan(const Window& window, RunTree& tree) {
  std::vector<bool> inputs;
  for (std::size_t i = 0; i < system_.inputs.size(); ++i)
    inputs.push_back(window.solver.is_true(window.inputs[i]));
  simulator_.load(tree.state(), inputs);
  simulator_.evaluate();
  std::vector<bool> seen;
  for (const Lit signal : signals_) seen.push_back(simulator_.is_true(signal));
  tree.advance(std::move(inputs), seen, simulator_.next_state());
}

/// The inputs that no wish names tend to keep their values, as the solver saves its phases.
std::vector<Lit> FairWalk::draw_wishes(Window& window, Lit overdue, std::size_t changes) {
  Lit soon = kFalse;
  for (int step = 0; step < kLookahead - 1; ++step)
    soon = window.unroller.aig().make_or(soon, window.unroller.at(overdue, step));
  std::vector<Lit> wishes = {soon};
  for (std::size_t i = 0; i < std::min(changes, system_.inputs.size()); ++i) {
    const Lit input = window.inputs[random_.below(system_.inputs.size())];
    wishes.push_back(input ^ random_.coin());
  }
  return wishes;
}

/// Finds steps that meet the facts, giving up wishes from the back until there are some.
bool FairWalk::plan(Window& window, std::vector<Lit> facts, std::vector<Lit> wishes) {
  const std::size_t fact_count = facts.size();
  while (true) {
    effort_.spend(fact_count + wishes.size() + 1);
    facts.resize(fact_count);
    facts.insert(facts.end(), wishes.begin(), wishes.end());
    if (window.solver.solve(facts) == Answer::sat) return true;
    const auto culprit = std::find_if(wishes.rbegin(), wishes.rend(),
                                      [&](Lit wish) { return window.solver.in_core(wish); });
    if (culprit == wishes.rend()) return false;
    wishes.erase(std::next(culprit).base());
  }
}

}  // namespace kavy
