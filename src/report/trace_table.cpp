#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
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
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

/// The rows of an attempt: where it begins and ends, and its local variables.
Column attempt_cells(const AttemptStory& story, std::size_t step) {
  Column cells = {story.attempt.last_step == step    ? story.ending()
                  : story.attempt.first_step == step ? "begins"
                  : story.spans(step)                ? "-"
                                                     : ""};
  for (const AttemptStory::Local& local : story.locals) {
    const std::string& digits = local.values[step];
    cells.push_back(digits.empty() ? "" : shortened(hex_digits(digits), kWidestValue));
  }
  return cells;
}

std::string attempt_line(const AttemptStory& story) {
  const auto [first, last] = story.attempt;
  if (last == first) return {};
  return fmt::format("  the attempt that begins in step {} {}\n", first,
                     last ? fmt::format("{} in step {}", story.ending(), *last) : "waits for ever");
}

/// The signals that a concurrent assertion mentions, and then the nearest, inputs first.
std::vector<const Signal*> choose_rows(const Design& design, std::size_t property,
                                       const AttemptStory* story, std::size_t& omitted) {
  std::vector<const Signal*> rows;
  if (story != nullptr) rows = own_signals(design, *story);
  std::vector<const Signal*> others =
      relevant_signals(design, design.system().properties[property]);
  std::erase_if(others, [&](const Signal* other) {
    return std::ranges::find(rows, other->bits, &Signal::bits) != rows.end();
  });
  omitted = rows.size() + others.size();
  rows.resize(std::min(rows.size(), kMostRows));
  others.resize(std::min(others.size(), kMostRows - rows.size()));
  std::ranges::stable_partition(
      others, [](const Signal* signal) { return signal->role == Signal::Role::input; });
  rows.insert(rows.end(), others.begin(), others.end());
  omitted -= rows.size();
  return rows;
}

/// As many of the last steps as fit. Those where an attempt begins and ends are never left out.
std::vector<Column> choose_columns(std::size_t steps, const AttemptStory* story, std::size_t width,
                                   const std::function<Column(std::size_t)>& column_of) {
  std::map<std::size_t, Column> chosen;
  const auto add = [&](std::size_t step) {
    if (chosen.contains(step)) return true;
    Column column = column_of(step);
    width += 2 + width_of(column);
    if (width > kLineWidth || chosen.size() == kMostSteps) return false;
    chosen[step] = std::move(column);
    return true;
  };
  if (story != nullptr) {
    const auto [first, last] = story->attempt;
    // Room for a gap.
    width += 4;
    for (const std::size_t step : {last.value_or(first), first, std::min(first + 1, steps - 1)})
      add(step);
  }
  for (std::size_t step = steps; step > 0 && add(step - 1);) --step;

  std::vector<Column> columns;
  for (const auto& [step, column] : chosen) {
    if (!columns.empty() && !chosen.contains(step - 1)) columns.emplace_back(column.size(), "..");
    columns.push_back(column);
  }
  return columns;
}

}  // namespace

std::string write_trace_table(const Design& design, std::size_t property, const Counterexample& run,
                              const AttemptStory* story) {
  std::size_t omitted = 0;
  const std::vector<const Signal*> signals = choose_rows(design, property, story, omitted);
  if (signals.empty()) return story != nullptr ? attempt_line(*story) : "";
  // An attempt of one step, which is the last, needs no pointing out.
  if (story != nullptr && story->locals.empty() &&
      story->attempt.first_step + 1 == run.inputs.size() && !run.loop_start) {
    story = nullptr;
  }

  Column names = {"step"};
  if (story != nullptr) {
    names.emplace_back("(attempt)");
    for (const auto& local : story->locals) names.push_back(shortened(local.name, kWidestName));
  }
  std::vector<Lit> watched;
  for (const Signal* signal : signals) {
    names.push_back(shortened(signal->name, kWidestName));
    watched.insert(watched.end(), signal->bits.begin(), signal->bits.end());
  }
  Effort effort;
  const RunValues values(design.system(), run, watched, effort);
  const auto column_of = [&](std::size_t step) {
    Column column = story != nullptr ? attempt_cells(*story, step) : Column();
    column.insert(column.begin(), std::to_string(step));
    for (const Signal* signal : signals) {
      column.push_back(shortened(hex_digits(values.digits(signal->bits, step)), kWidestValue));
    }
    return column;
  };
  std::string text =
      lay_out(names, choose_columns(values.steps(), story, 2 + width_of(names), column_of));
  if (run.loop_start) text += fmt::format("  and again from step {}, for ever\n", *run.loop_start);
  if (omitted > 0) text += fmt::format("  and {} more signals, which --vcd shows\n", omitted);
  return story != nullptr ? attempt_line(*story) + text : text;
}

}  // namespace kavy
