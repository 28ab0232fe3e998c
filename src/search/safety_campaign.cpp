#include "search/safety_campaign.hpp"

#include <algorithm>
#include <numeric>

#include "engines/bounded/bounded_search.hpp"
#include "engines/bounded/random_runs.hpp"

namespace kavy {
namespace {

constexpr Ticks kSweepBudget = 150 * kTicksPerMillisecond;
constexpr int kSweepDepth = 40;
/// A group gets the budgets of its members, up to this many.
constexpr std::size_t kMostBudgets = 4;

}  // namespace

SafetyCampaign::SafetyCampaign(Search& search, const TransitionSystem& system,
                               std::vector<std::size_t> properties, CampaignSink sink)
    : search_(search),
      system_(system),
      properties_(std::move(properties)),
      sink_(std::move(sink)),
      effort_(search.make_effort()),
      safe_depths_(properties_.size(), -1) {}

void SafetyCampaign::start() {
  problem_ = std::make_unique<Problem>(search_, system_, properties_, effort_);
  Group open(properties_.size());
  std::iota(open.begin(), open.end(), 0);
  if (open.size() == 1) {
    groups_ = {open};
    return;
  }
  Stage& stage = problem_->thorough(effort_);
  if (search_.options.engine == Engine::automatic || search_.options.engine == Engine::bmc) {
    sweep_with_bmc(stage, open);
    if (search_.techniques.has(Technique::simulation)) sweep_with_simulation(stage, open);
  }
  groups_ = group_by_cones(stage.system(), open, effort_);
}

void SafetyCampaign::sweep_with_bmc(Stage& stage, Group& open) {
  const Ticks deadline = effort_.spent() + kSweepBudget;
  BoundedSearch bounded(stage.system(), effort_);
  for (int step = 0; step <= std::min(kSweepDepth, search_.max_depth) && !open.empty();) {
    std::vector<Lit> targets;
    for (const std::size_t property : open)
      targets.push_back(stage.system().properties[property].target);
    const Answer answer = bounded.reach(targets, step, step, deadline);
    if (answer == Answer::sat) {
      settle_failures(open, stage, bounded.counterexample(), "bmc");
      continue;
    }
    if (answer == Answer::unsat) note_safe_depth(open, step++);
    if (effort_.spent() >= deadline) return;
  }
}

/// A deep failure that is left in a group holds up all its members, so fresh runs follow for as
/// long as they find something.
void SafetyCampaign::sweep_with_simulation(Stage& stage, Group& open) {
  for (std::uint64_t seed = search_.options.seed; !open.empty(); ++seed) {
    const std::size_t open_before = open.size();
    simulate(stage, open, seed);
    if (open.size() == open_before) return;
  }
}

void SafetyCampaign::simulate(Stage& stage, Group& open, std::uint64_t seed) {
  Ticks deadline = effort_.spent() + kSweepBudget;
  const std::string engine = search_.options.engine == Engine::bmc ? "bmc" : "simulation";
  RandomRuns runs(stage.system(), seed, effort_);
  while (!open.empty() && runs.step() < std::min(RandomRuns::kLongestRun, search_.max_depth) &&
         effort_.spent() < deadline && runs.advance()) {
    for (std::size_t i = 0; i < open.size();) {
      if (const std::optional<std::size_t> run =
              runs.run_reaching(stage.system().properties[open[i]].target)) {
        // Shortening and checking one trace must not end the sweep for the other properties.
        const Ticks before = effort_.spent();
        settle_failures(open, stage, runs.replay(*run), engine);
        deadline += effort_.spent() - before;
      } else {
        ++i;
      }
    }
  }
}

void SafetyCampaign::run_round(Ticks budget, bool is_alone) {
  if (!problem_) start();
  std::vector<Group> left_over;
  for (std::size_t i = 0; i < groups_.size(); ++i) {
    const std::size_t size = groups_[i].size();
    const bool is_last_question =
        is_alone && size == 1 && left_over.empty() && i + 1 == groups_.size();
    attempt(groups_[i], is_last_question ? kNever : budget * std::min(size, kMostBudgets),
            left_over);
  }
  groups_ = std::move(left_over);
}

/// Members that fail leave the group. One that runs out of budget is halved for the next round,
/// so that a hard member holds up fewer and fewer others.
void SafetyCampaign::attempt(Group group, Ticks budget, std::vector<Group>& left_over) {
  while (!group.empty()) {
    SafeDepth safe_depth;
    safe_depth.raise(
        safe_depths_[std::ranges::min(group, {}, [&](std::size_t p) { return safe_depths_[p]; })]);
    RaceResult result = race(search_, *problem_, group, budget, safe_depth,
                             [&](int depth) { note_safe_depth(group, depth); });
    note_safe_depth(group, safe_depth.get());
    if (const auto* run = std::get_if<Counterexample>(&result.finding)) {
      settle_failures(group, *result.stage, *run, result.engine);
      continue;
    }
    if (auto* convergence = std::get_if<Convergence>(&result.finding)) {
      settle_proved(group, *result.stage, std::move(*convergence), result.engine);
    } else if (search_.limits.reached()) {
      throw Interrupted();
    } else if (result.spent < budget && safe_depth.get() >= search_.max_depth) {
      give_up(group, "max-depth");
    } else if (group.size() > 1) {
      const auto middle = group.begin() + std::ssize(group) / 2;
      left_over.emplace_back(group.begin(), middle);
      left_over.emplace_back(middle, group.end());
    } else if (result.spent < budget) {
      give_up(group, "memory");
    } else {
      left_over.push_back(group);
    }
    return;
  }
}

void SafetyCampaign::note_safe_depth(const Group& group, int depth) {
  for (const std::size_t property : group) {
    if (depth <= safe_depths_[property]) continue;
    safe_depths_[property] = depth;
    sink_.safe_up_to(properties_[property], depth);
  }
}

}  // namespace kavy
