#pragma once

#include <functional>

#include "sat/answer.hpp"
#include "search/decide.hpp"

namespace kavy {

/// Where a campaign sends what it finds.
struct CampaignSink {
  /// Once for each property that is settled: decided, or given up on with a reason.
  std::function<void(Outcome)> settle;
  std::function<void(std::size_t property, int depth)> safe_up_to;
};

/// Work on some properties that can be done in rounds.
class Campaign {
 public:
  virtual ~Campaign() = default;

  virtual bool is_finished() const = 0;
  /// Spends about `budget` on each open question. `is_alone` says that no other campaign is
  /// waiting for a turn. Throws Interrupted when a limit is reached.
  virtual void run_round(Ticks budget, bool is_alone) = 0;
};

}  // namespace kavy
