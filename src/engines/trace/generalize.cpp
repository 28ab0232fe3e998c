#include "engines/trace/generalize.hpp"

namespace kavy {

const Lemma& Generalizer::learn(const Cube& cube, Level level, CtgEffort effort) {
  if (!trace_.job().techniques.has(Technique::ctg)) effort = {};
  Cube lemma = pdr_ind_gen(induction_.core(cube), level, effort);
  induction_.reward(lemma);
  for (; level < trace_.top() && induction_.holds(level, lemma); ++level) {
    lemma = induction_.core(lemma);
  }
  const bool is_stuck = level < trace_.top();
  std::vector<bool> obstacle = is_stuck ? induction_.obstacle() : std::vector<bool>();
  Lemma& added = trace_.add(std::move(lemma), level);
  added.obstacle = std::move(obstacle);
  return added;
}

/// Idle literals go first. Those of a lemma one frame down go last: it may be about to move up.
void Generalizer::order_for_dropping(Cube& cube, Level level) const {
  const Lemma* parent = level > 1 ? trace_.subsuming_lemma(sorted(cube), level - 1) : nullptr;
  induction_.sort_by_activity(cube);
  std::ranges::reverse(cube);
  if (parent == nullptr) return;
  std::ranges::stable_partition(
      cube, [&](Lit lit) { return !std::ranges::binary_search(parent->cube, lit); });
}

Cube Generalizer::pdr_ind_gen(Cube cube, Level level, CtgEffort effort) {
  // Joins take most of the queries. They find far shorter lemmas on some circuits and lead astray
  // on others, so lemmas take turns, and the better kind subsumes the other.
  constexpr std::size_t kShortestToJoin = 8;
  const bool is_turn_to_join = ++generalised_ % 2 == 0;
  order_for_dropping(cube, level);
  if (level == 1) effort = {};
  cone_is_current_ = false;
  // The first `kept` literals have been tried and must stay.
  for (std::size_t kept = 0; kept < cube.size() && cube.size() > 1;) {
    Cube smaller = cube;
    smaller.erase(smaller.begin() + static_cast<std::ptrdiff_t>(kept));
    const bool joins = is_turn_to_join && cube.size() >= kShortestToJoin;
    if (!is_inductive(smaller, kept, level, effort) &&
        !(joins && shrink_to_inductive(smaller, kept, level))) {
      ++kept;
      continue;
    }
    smaller = induction_.core(smaller);
    const std::span<const Lit> tried = std::span(cube).first(kept);
    kept = std::ranges::count_if(
        tried, [&](Lit lit) { return std::ranges::find(smaller, lit) != smaller.end(); });
    cube = std::move(smaller);
    cone_is_current_ = false;
  }
  return cube;
}

/// Blocks the predecessors that are in the way, if they have the cube's first `kept` literals.
bool Generalizer::is_inductive(const Cube& cube, std::size_t kept, Level level, CtgEffort effort) {
  if (encoding_.meets_init(cube)) return false;
  const std::span<const Lit> tried = std::span(cube).first(kept);
  for (int ctgs = 0;; ++ctgs) {
    const bool may_block = ctgs < effort.in_a_row;
    if (induction_.known_steps().find(level - 1, may_block ? tried : cube, cube)) return false;
    if (holds(cube, level)) return true;
    const FrameSolver& model = induction_.model();
    if (!may_block || !std::ranges::all_of(tried, [&](Lit lit) { return model.is_true(lit); }))
      return false;
    int states_left = effort.states;
    if (!block_ctg(lifter_.quickly_into(model, cube), level - 1, states_left)) return false;
    cone_is_current_ = false;
  }
}

/// Looks for an inductive part of `cube` that has its first `kept` literals. Any such part contains
/// each predecessor, so the cube is joined with them one by one.
bool Generalizer::shrink_to_inductive(Cube& cube, std::size_t kept, Level level) {
  KnownSteps& known = induction_.known_steps();
  while (!encoding_.meets_init(cube)) {
    const std::optional<KnownSteps::Id> step = known.find(level - 1, cube, cube);
    if (step && known.find(level - 1, std::span(cube).first(kept), cube)) return false;
    if (!step && holds(cube, level)) return true;
    const auto differs = [&](Lit lit) {
      return step ? known.starts_without(*step, lit) : !induction_.model().is_true(lit);
    };
    if (std::ranges::any_of(std::span(cube).first(kept), differs)) return false;
    std::erase_if(cube, differs);
  }
  return false;
}

bool Generalizer::holds(const Cube& cube, Level level) {
  return induction_.holds_in_order(level - 1, cube, std::exchange(cone_is_current_, true));
}

/// Recursion is bounded by `states_left`.
bool Generalizer::block_ctg(const Cube& cube, Level level, int& states_left) {
  if (level == 0 || encoding_.meets_init(cube)) return false;
  --states_left;
  while (!induction_.holds(level - 1, cube)) {
    if (states_left <= 0) return false;
    if (!block_ctg(lifter_.quickly_into(induction_.model(), cube), level - 1, states_left))
      return false;
  }
  learn(cube, level, {});
  return true;
}

}  // namespace kavy
