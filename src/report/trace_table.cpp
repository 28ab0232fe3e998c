#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>
#include <utility>

#include "evidence/run_values.hpp"
#include "report/readable.hpp"

namespace kavy {
namespace {

constexpr std::size_t kMostRows = 12;
constexpr std::size_t kMostSteps = 12;
constexpr std::size_t kLineWidth = 100;
constexpr std::size_t kWidestName = 32;
constexpr std::size_t kWidestValue = 16;
constexpr std::size_t kUnrelated = std::numeric_limits<std::size_t>::max();

/// By variable, how many latches lie between it and `roots`.
std::vector<std::size_t> distances_from(const TransitionSystem& system, std::vector<Lit> roots) {
  std::vector<const Latch*> latch_of(system.aig.size());
  for (const Latch& latch : system.latches) latch_of[latch.current.var()] = &latch;
  std::vector<std::size_t> distances(system.aig.size(), kUnrelated);
  for (std::size_t distance = 0; !roots.empty(); ++distance) {
    std::vector<Lit> pending = std::exchange(roots, {});
    while (!pending.empty()) {
      const Var var = pending.back().var();
      pending.pop_back();
      if (var == 0 || distances[var] != kUnrelated) continue;
      distances[var] = distance;
      if (system.aig.is_gate(var))
        pending.insert(pending.end(), {system.aig.left(var), system.aig.right(var)});
      if (latch_of[var] != nullptr)
        roots.insert(roots.end(), {latch_of[var]->next, latch_of[var]->reset});
    }
  }
  return distances;
}

/// The nearest first, and the cells of memories last: there are so many of them.
std::vector<const Signal*> relevant_signals(const Design& design, const Property& property) {
  const std::vector<std::size_t> distances = distances_from(
      design.system(),
      property.kind == PropertyKind::liveness ? property.justice : std::vector{property.target});
  const auto distance = [&](const Signal* signal) {
    std::size_t least = kUnrelated;
    for (const Lit bit : signal->bits) least = std::min(least, distances[bit.var()]);
    return least;
  };
  std::map<std::vector<Lit>, const Signal*> best_names;
  for (const Signal& signal : design.signals()) {
    if (distance(&signal) == kUnrelated) continue;
    const Signal*& best = best_names[signal.bits];
    if (best == nullptr || is_better_name(signal, *best)) best = &signal;
  }
  std::vector<const Signal*> signals;
  for (const auto& [bits, signal] : best_names) signals.push_back(signal);
  std::ranges::sort(signals, {}, [&](const Signal* signal) {
    return std::tuple(signal->name.ends_with(']'), distance(signal),
                      signal->role == Signal::Role::wire, signal);
  });
  return signals;
}

std::string shortened(std::string text, std::size_t width) {
  std::ranges::replace_if(
      text, [](char c) { return c < ' ' || c > '~'; }, '?');
  return text.size() <= width ? text : ".." + text.substr(text.size() - width + 2);
}

using Column = std::vector<std::string>;

std::size_t width_of(const Column& column) {
  return std::ranges::max(column, {}, &std::string::size).size();
}

std::string lay_out(const Column& names, const std::vector<Column>& steps) {
  std::string text;
  for (std::size_t row = 0; row < names.size(); ++row) {
    text += fmt::format("  {:{}}", names[row], width_of(names));
    for (const Column& step : steps) text += fmt::format("  {:>{}}", step[row], width_of(step));
    text += '\n';
  }
  return text;
}

}  // namespace

std::string write_trace_table(const Design& design, std::size_t property,
                              const Counterexample& run) {
  std::vector<const Signal*> signals =
      relevant_signals(design, design.system().properties[property]);
  const std::size_t omitted = signals.size() - std::min(signals.size(), kMostRows);
  signals.resize(signals.size() - omitted);
  if (signals.empty()) return {};
  std::ranges::stable_partition(
      signals, [](const Signal* signal) { return signal->role == Signal::Role::input; });

  Column names = {"step"};
  std::vector<Lit> watched;
  for (const Signal* signal : signals) {
    names.push_back(shortened(signal->name, kWidestName));
    watched.insert(watched.end(), signal->bits.begin(), signal->bits.end());
  }
  Effort effort;
  const RunValues values(design.system(), run, watched, effort);
  std::vector<Column> steps;
  std::size_t width = 2 + width_of(names);
  for (std::size_t step = values.steps(); step-- > 0 && steps.size() < kMostSteps;) {
    Column column = {std::to_string(step)};
    for (const Signal* signal : signals) {
      column.push_back(shortened(hex_digits(values.digits(signal->bits, step)), kWidestValue));
    }
    width += 2 + width_of(column);
    if (width > kLineWidth) break;
    steps.insert(steps.begin(), std::move(column));
  }
  std::string text = lay_out(names, steps);
  if (run.loop_start) text += fmt::format("  and again from step {}, for ever\n", *run.loop_start);
  if (omitted > 0) text += fmt::format("  and {} more signals, which --vcd shows\n", omitted);
  return text;
}

}  // namespace kavy
