#include "search/liveness_campaign.hpp"

#include <algorithm>
#include <span>

#include "search/liveness_question.hpp"

namespace kavy {
namespace {

/// Every search of a heat holds its memory until the heat is over or its property decided.
constexpr std::size_t kLargestHeat = 10;
/// A property has several searches, so it gets this many budgets.
constexpr Ticks kBudgetsPerProperty = 3;

class Heat {
 public:
  Heat(Search& search, const TransitionSystem& system, std::span<const std::size_t> properties,
       Ticks budget, CampaignSink& sink)
      : search_(search),
        system_(system),
        budget_(budget),
        sink_(sink),
        scheduler_(search.threads, search.limits, budget) {
    for (const std::size_t property : properties) entries_.push_back({property});
  }

  /// Returns the properties that need more time.
  std::vector<std::size_t> run() {
    for (Entry& entry : entries_)
      scheduler_.add({kPreparationShare, 0, [&](Effort& effort) { enter(entry, effort); }});
    scheduler_.run();
    if (search_.limits.reached()) throw Interrupted();
    std::vector<std::size_t> open;
    for (const Entry& entry : entries_) {
      if (entry.is_decided) continue;
      if (scheduler_.spent() >= budget_) {
        open.push_back(entry.property);
      } else {
        give_up(entry);
      }
    }
    return open;
  }

 private:
  static constexpr double kPreparationShare = 20;
  static constexpr Ticks kLittleTime = 100 * kTicksPerMillisecond;

  /// Guarded by the observer's mutex.
  struct Entry {
    std::size_t property = 0;
    std::unique_ptr<LivenessQuestion> question = {};
    std::vector<Scheduler::TaskId> tasks = {};
    bool is_answered = false;
    bool is_decided = false;

    bool has_reached_max_depth() const { return question && question->has_reached_max_depth(); }
  };

  void enter(Entry& entry, Effort& effort) {
    auto question = std::make_unique<LivenessQuestion>(
        search_, system_, entry.property,
        [this, &entry](const Iteration& iteration) { report(entry, iteration); }, effort);
    const std::scoped_lock lock(search_.observer_mutex);
    entry.question = std::move(question);
    for (const LivenessQuestion::Approach& approach : entry.question->approaches()) {
      const auto work = [this, &entry, approach](Effort& own) {
        finish(entry, approach.run(own), approach.engine);
      };
      entry.tasks.push_back(scheduler_.add({approach.share, approach.appetite, work}));
    }
  }

  void report(const Entry& entry, const Iteration& iteration) {
    const std::scoped_lock lock(search_.observer_mutex);
    if (entry.is_answered) return;
    if (search_.observer.on_iteration) search_.observer.on_iteration(iteration);
    if (entry.question->safe_depth() >= 0)
      sink_.safe_up_to(entry.property, entry.question->safe_depth());
  }

  void finish(Entry& entry, LivenessQuestion::Answer answer, const std::string& engine) {
    std::unique_lock lock(search_.observer_mutex);
    if (!std::holds_alternative<std::monostate>(answer) &&
        !std::exchange(entry.is_answered, true)) {
      for (const Scheduler::TaskId task : entry.tasks) scheduler_.end(task);
      lock.unlock();
      Outcome outcome = entry.question->checked(std::move(answer), engine);
      lock.lock();
      entry.is_decided = true;
      sink_.settle(std::move(outcome));
    }
    // BMC reaches the maximal depth first. The others get a little longer to find a proof.
    const auto is_done = [](const Entry& other) {
      return other.is_answered || other.has_reached_max_depth();
    };
    if (std::ranges::all_of(entries_, is_done)) scheduler_.wind_down(kLittleTime);
  }

  void give_up(const Entry& entry) const {
    Outcome outcome;
    outcome.property = entry.property;
    outcome.reason = entry.has_reached_max_depth() ? "max-depth" : "memory";
    sink_.settle(std::move(outcome));
  }

  Search& search_;
  const TransitionSystem& system_;
  Ticks budget_;
  CampaignSink& sink_;
  std::vector<Entry> entries_;
  Scheduler scheduler_;
};

}  // namespace

void LivenessCampaign::run_round(Ticks budget, bool is_alone) {
  const bool is_final = is_alone && open_.size() <= kLargestHeat;
  std::vector<std::size_t> left_over;
  for (std::span<const std::size_t> waiting = open_; !waiting.empty();) {
    const auto entrants = waiting.first(std::min(waiting.size(), kLargestHeat));
    waiting = waiting.subspan(entrants.size());
    const Ticks total = is_final ? kNever : budget * kBudgetsPerProperty * entrants.size();
    std::ranges::copy(Heat(search_, system_, entrants, total, sink_).run(),
                      std::back_inserter(left_over));
  }
  open_ = std::move(left_over);
}

}  // namespace kavy
