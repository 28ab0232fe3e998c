#include "search/portfolio.hpp"

#include "search/lineup.hpp"

namespace kavy {
namespace {

class Race {
 public:
  Race(Search& search, Problem& problem, std::span<const std::size_t> group, Ticks budget,
       SafeDepth& safe_depth, const std::function<void(int)>& on_safe_depth)
      : search_(search),
        problem_(problem),
        group_(group),
        safe_depth_(safe_depth),
        on_safe_depth_(on_safe_depth),
        contestants_(lineup(search.options)),
        early_tasks_(contestants_.size()),
        scheduler_(contestants_.size() > 1 ? search.threads : 1, search.limits, budget) {}

  RaceResult run() {
    const bool has_early_start = !problem_.is_simplified();
    const Lit early_bad = problem_.quick().reduction.any_target(group_);
    const auto simplify_and_enter = [this](Effort& effort) {
      Stage& stage = problem_.thorough(effort);
      enter_all(stage, effort.spent());
    };
    scheduler_.add({kSimplifierShare, 0, simplify_and_enter, has_early_start ? kHeadStart : 0});
    for (std::size_t i = 0; has_early_start && i < contestants_.size(); ++i) {
      if (contestants_[i].starts_early)
        early_tasks_[i] = enter(contestants_[i], problem_.quick(), early_bad);
    }
    scheduler_.run();
    result_.spent = scheduler_.spent();
    return std::move(result_);
  }

 private:
  static constexpr double kSimplifierShare = 4;
  /// The easiest circuits are decided before simplification has begun.
  static constexpr Ticks kHeadStart = 2 * kTicksPerMillisecond;
  static constexpr Ticks kLittleTime = 100 * kTicksPerMillisecond;

  void enter_all(Stage& stage, Ticks time_simplifying) {
    const Lit bad = stage.reduction.any_target(group_);
    // Starting over pays if it loses little work, or if the circuit has become clearly smaller.
    const TransitionSystem& before = problem_.quick().system();
    const std::size_t percent = time_simplifying < kLittleTime ? 100 : 90;
    const bool has_shrunk = 100 * stage.system().aig.size() < percent * before.aig.size() ||
                            100 * stage.system().latches.size() < percent * before.latches.size();
    for (std::size_t i = 0; i < contestants_.size(); ++i) {
      if (const std::optional<Scheduler::TaskId> early = early_tasks_[i]) {
        if (!has_shrunk) continue;
        scheduler_.end(*early);
      }
      enter(contestants_[i], stage, bad);
    }
  }

  Scheduler::TaskId enter(const Contestant& contestant, Stage& stage, Lit bad) {
    return scheduler_.add(
        {contestant.share, contestant.appetite, [this, &contestant, &stage, bad](Effort& effort) {
           const Job job{stage.system(),
                         bad,
                         effort,
                         stage.invariants,
                         safe_depth_,
                         search_.techniques,
                         search_.max_depth,
                         search_.options.seed,
                         [&](const Iteration& iteration) { report(contestant, iteration); }};
           finish(contestant, stage, contestant.run(job));
         }});
  }

  void report(const Contestant& contestant, Iteration iteration) {
    const std::scoped_lock lock(search_.observer_mutex);
    iteration.engine = contestant.name;
    if (search_.observer.on_iteration) search_.observer.on_iteration(iteration);
    on_safe_depth_(safe_depth_.get());
  }

  void finish(const Contestant& contestant, Stage& stage, Finding finding) {
    if (std::holds_alternative<std::monostate>(finding)) {
      // BMC reaches the maximal depth first. The others get a little longer to find a proof.
      if (contestants_.size() > 1 && safe_depth_.get() >= search_.max_depth)
        scheduler_.wind_down(kLittleTime);
      return;
    }
    scheduler_.end_all();
    const std::scoped_lock lock(search_.observer_mutex);
    if (result_.stage == nullptr) result_ = {std::move(finding), &stage, contestant.name};
  }

  Search& search_;
  Problem& problem_;
  std::span<const std::size_t> group_;
  SafeDepth& safe_depth_;
  const std::function<void(int)>& on_safe_depth_;
  std::vector<Contestant> contestants_;
  std::vector<std::optional<Scheduler::TaskId>> early_tasks_;
  RaceResult result_;
  Scheduler scheduler_;
};

}  // namespace

RaceResult race(Search& search, Problem& problem, std::span<const std::size_t> group, Ticks budget,
                SafeDepth& safe_depth, const std::function<void(int)>& on_safe_depth) {
  return Race(search, problem, group, budget, safe_depth, on_safe_depth).run();
}

}  // namespace kavy
