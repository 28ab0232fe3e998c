#include "sva/monitor_runs.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace kavy::test {
namespace {

constexpr std::size_t kMostWork = 20'000;
constexpr std::uint32_t kUnvisited = ~std::uint32_t{0};
/// Added to the id of a free input, for each value that cannot be told without it.
constexpr std::uint32_t kUnknown = 1U << 30;

}  // namespace

MonitorRuns::MonitorRuns(const WordModel& model, const WordRun& run,
                         std::optional<std::size_t> loop_start, NodeId target)
    : model_(model), run_(run), loop_start_(loop_start), target_(target) {
  Values initial;
  values_.assign(model.nodes.size(), kUnvisited);
  for (const WordVariable& state : model.states) initial.push_back(evaluate(state.init));
  vertex_of(0, initial);
  std::vector<std::pair<NodeId, std::uint32_t>> guesses;
  for (std::size_t i = 0; i < vertices_.size(); ++i) {
    if (vertices_[i].step < run.size()) expand(i, guesses);
  }
}

std::size_t MonitorRuns::vertex_of(std::size_t step, Values states) {
  if (step == run_.size()) step = loop_start_.value_or(step);
  const auto [entry, is_new] = numbers_.try_emplace({step, states}, vertices_.size());
  if (is_new) vertices_.push_back({step, std::move(states)});
  return entry->second;
}

std::uint32_t MonitorRuns::compute(const WordNode& node) {
  if (node.op == Op::constant) return model_.constants[node.parameter].get_ui();
  const std::uint32_t a = evaluate(node.args[0]);
  if (node.op == Op::ite) return a >= kUnknown ? a : evaluate(node.args[a != 0 ? 1 : 2]);
  const std::uint32_t ones = (1U << node.sort.width) - 1;
  const std::uint32_t decisive = node.op == Op::bit_and  ? 0
                                 : node.op == Op::bit_or ? ones
                                                         : kUnvisited;
  if (a == decisive) return a;
  const std::uint32_t b = node.args[1] == kNoNode ? 0 : evaluate(node.args[1]);
  if (b == decisive) return b;
  if (a >= kUnknown || b >= kUnknown) return a >= kUnknown ? a : b;
  switch (node.op) {
    case Op::bit_not:
      return a ^ ones;
    case Op::bit_and:
      return a & b;
    case Op::bit_or:
      return a | b;
    case Op::redor:
      return a != 0 ? 1 : 0;
    case Op::redand:
      return a + 1 == 1U << model_.width(node.args[0]) ? 1 : 0;
    case Op::eq:
      return a == b ? 1 : 0;
    case Op::ult:
      return a < b ? 1 : 0;
    case Op::ulte:
      return a <= b ? 1 : 0;
    case Op::add:
      return (a + b) & ones;
    case Op::slice:
      return (a >> node.parameter) & ones;
    default:
      throw std::logic_error("an operator that no random property needs");
  }
}

std::uint32_t MonitorRuns::evaluate(NodeId id) {
  if (values_[id] != kUnvisited) return values_[id];
  const WordNode& node = model_.nodes[id];
  return values_[id] = node.op == Op::input ? kUnknown + id : compute(node);
}

/// Tries both values of each free input that matters.
void MonitorRuns::expand(std::size_t vertex,
                         std::vector<std::pair<NodeId, std::uint32_t>>& guesses) {
  if (++work_ > kMostWork) throw TooMany();
  const std::size_t step = vertices_[vertex].step;
  std::ranges::fill(values_, kUnvisited);
  for (const auto& [input, given] : run_[step]) values_[input] = given.value.get_ui();
  for (const auto& [input, guess] : guesses) values_[input] = guess;
  for (std::size_t i = 0; i < model_.states.size(); ++i) {
    values_[model_.states[i].node] = vertices_[vertex].states[i];
  }
  std::uint32_t largest = 0;
  const auto value = [&](NodeId id) {
    largest = std::max(largest, evaluate(id));
    return values_[id];
  };
  for (const NodeId constraint : model_.constraints) {
    if (value(constraint) == 0) return;
  }
  Values next;
  for (const WordVariable& state : model_.states) next.push_back(value(state.next));
  unsigned signals = target_ == kNoNode ? 1 : value(target_);
  for (std::size_t i = 0; i < model_.fairness.size(); ++i) {
    signals |= value(model_.fairness[i]) << (i + 1);
  }
  if (largest < kUnknown) {
    const std::size_t to = vertex_of(step + 1, std::move(next));
    vertices_[vertex].transitions.push_back({to, signals});
    return;
  }
  const NodeId input = largest - kUnknown;
  if (model_.width(input) != 1) throw std::logic_error("a monitor reads a placeholder");
  for (const std::uint32_t guess : {0U, 1U}) {
    guesses.emplace_back(input, guess);
    expand(vertex, guesses);
    guesses.pop_back();
  }
}

std::vector<bool> MonitorRuns::target_steps() const {
  std::vector<bool> steps(run_.size());
  for (const Vertex& vertex : vertices_) {
    for (const Transition transition : vertex.transitions) {
      if ((transition.signals & 1U) != 0) steps[vertex.step] = true;
    }
  }
  return steps;
}

std::size_t MonitorRuns::longest() const {
  return std::ranges::max(vertices_, {}, &Vertex::step).step;
}

/// Emerson and Lei: drops the vertices from which some signal cannot be had again.
bool MonitorRuns::has_fair_cycle() const {
  std::vector<unsigned> kept(vertices_.size(), 1);
  const unsigned all_signals = (2U << model_.fairness.size()) - 1;
  for (bool dropped = true; std::exchange(dropped, false);) {
    std::vector<unsigned> ahead(vertices_.size());
    for (bool grew = true; std::exchange(grew, false);) {
      for (std::size_t i = vertices_.size(); i-- > 0;) {
        for (const auto [to, signals] : vertices_[i].transitions) {
          const unsigned found = ahead[i] | (kept[to] != 0 ? signals | ahead[to] : 0);
          if (std::exchange(ahead[i], found) != found) grew = true;
        }
      }
    }
    for (std::size_t i = 0; i < vertices_.size(); ++i) {
      if (ahead[i] != all_signals && std::exchange(kept[i], 0) != 0) dropped = true;
    }
  }
  return std::ranges::count(kept, 1) > 0;
}

}  // namespace kavy::test
