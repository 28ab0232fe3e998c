#include "api/diagnosis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <new>
#include <utility>

#include "api/source_texts.hpp"
#include "diagnosis/assumptions.hpp"
#include "diagnosis/short_trace.hpp"
#include "diagnosis/used_cuts.hpp"

namespace kavy {
namespace {

/// The verdict stands without it.
void if_possible(const std::function<void()>& work) {
  try {
    work();
  } catch (const Interrupted&) {
  } catch (const std::bad_alloc&) {
  }
}

std::string describe(const Choke& choke, const Model& model) {
  constexpr std::size_t kLongestLine = 160;
  std::string text = "the assumptions (constraints) are contradictory";
  text += choke.step == 0
              ? ": nothing can run, so every proof is vacuous."
              : fmt::format(" from step {} on: no run gets that far, so proofs may be vacuous.",
                            choke.step);
  text += choke.sources.size() == 1 ? " This one is enough:" : " These together are enough:";
  SourceTexts texts(model);
  for (const std::string& source : choke.sources) {
    std::string line = texts.line_at(source);
    std::ranges::replace(line, '\t', ' ');
    if (line.size() > kLongestLine) line = line.substr(0, kLongestLine) + "...";
    text += fmt::format("\n    {}{}{}", source, line.empty() ? "" : ": ", line);
  }
  return text;
}

}  // namespace

void Diagnosis::Allowance::spend(Effort& effort, const std::function<void(Ticks)>& work) {
  granted_ += each_;
  const Ticks start = effort.spent();
  work(start + (granted_ - std::min(granted_, spent_)));
  spent_ += effort.spent() - start;
}

Diagnosis::Diagnosis(const Model& model, const Options& options, const Limits& limits, Warn warn)
    : model_(model),
      options_(options),
      warn_(std::move(warn)),
      effort_([&limits] { return !limits.reached() && !limits.memory_exceeded(); }) {}

void Diagnosis::shorten(const Design& design, Outcome& outcome, int safe_depth) {
  if (!outcome.counterexample || outcome.counterexample->loop_start) return;
  const int first = std::min(std::max(options_.skipped_steps, safe_depth + 1), outcome.depth);
  if_possible([&] {
    for_traces_.spend(effort_, [&](Ticks deadline) {
      auto run =
          short_trace(design, outcome.property, *outcome.counterexample, first, deadline, effort_);
      if (!run) return;
      outcome.story = design.replay_attempt(outcome.property, *run, effort_);
      outcome.depth = run->depth();
      outcome.counterexample = std::move(run);
    });
  });
}

void Diagnosis::add_to(Result& result, const Design& design, const Outcome& outcome) {
  if (outcome.counterexample) {
    result.cut_signals = used_cuts(design, outcome.property, *outcome.counterexample, effort_);
    warn_of_cuts(result);
  }
  if (outcome.proof || outcome.reason == "max-depth") if_possible([&] { warn_of_choke(); });
  if (!outcome.proof) return;
  for_proofs_.spend(effort_, [&](Ticks deadline) {
    result.assumptions =
        needed_assumptions(design, outcome.property, *outcome.proof, deadline, effort_);
  });
}

void Diagnosis::warn_of_choke() {
  if (!warn_ || std::exchange(has_looked_for_choke_, true)) return;
  if (const auto choke = find_choke(*model_.data().loaded.design, effort_))
    warn_(describe(*choke, model_));
}

void Diagnosis::warn_of_cuts(const Result& result) const {
  constexpr std::size_t kMostListed = 10;
  const std::vector<std::string>& cuts = result.cut_signals;
  if (!warn_ || cuts.empty()) return;
  std::string names;
  for (std::size_t i = 0; i < std::min(cuts.size(), kMostListed); ++i)
    names += (i == 0 ? "" : ", ") + cuts[i];
  if (cuts.size() > kMostListed) names += fmt::format(" and {} more", cuts.size() - kMostListed);
  warn_(fmt::format("{}: {} may {} only because of the cut: its trace chooses values for {}",
                    result.property.source, result.property.name,
                    result.verdict == Verdict::covered ? "be reached" : "fail", names));
}

}  // namespace kavy
