#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <utility>

namespace kavy {

/// Unwinds a computation whose Effort was told to stop.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

/// A count of work that is the same in every run. One tick is roughly ten nanoseconds.
using Ticks = std::uint64_t;
inline constexpr Ticks kTicksPerMillisecond = 100'000;

/// Meters the work of one thread. Every long loop reports here, which makes it the one place where
/// a computation is paused, stopped, or compared with its budget.
class Effort {
 public:
  /// Never stops.
  Effort() = default;
  /// Asks `keep_going` about once a millisecond. It may block, to let another engine run.
  explicit Effort(std::function<bool()> keep_going) : keep_going_(std::move(keep_going)) {}

  /// Counts a part of the work apart, and charges it to `outer`. Either of the two can stop it.
  Effort(Effort& outer, std::function<bool()> keep_going)
      : keep_going_([this, &outer, charged = Ticks{0}, own = std::move(keep_going)]() mutable {
          return outer.try_spend(spent_ - std::exchange(charged, spent_)) && own();
        }) {}

  /// Throws Interrupted once the work has to stop.
  void spend(Ticks ticks) {
    if (!try_spend(ticks)) throw Interrupted();
  }

  /// For callbacks from code that must not be unwound: false once the work has to stop.
  bool try_spend(Ticks ticks) {
    spent_ += ticks;
    if (spent_ >= next_poll_ && !stopped_) {
      next_poll_ = spent_ + kTicksPerMillisecond;
      stopped_ = keep_going_ && !keep_going_();
    }
    return !stopped_;
  }

  Ticks spent() const { return spent_; }

 private:
  std::function<bool()> keep_going_;
  Ticks spent_ = 0;
  Ticks next_poll_ = 0;
  bool stopped_ = false;
};

}  // namespace kavy
