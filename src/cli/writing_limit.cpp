#include "cli/writing_limit.hpp"

#include <algorithm>
#include <future>
#include <thread>

#include "cli/watchdog.hpp"

namespace kavy::cli {
namespace {

using Clock = std::chrono::steady_clock;

/// Both end well before `kavy batch` would kill the check.
constexpr double kMostExtraSeconds = 20;
constexpr double kSecondsAfterInterrupt = 3;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

}  // namespace

bool WritingLimit::is_reached() const {
  if (cancel_on_signals()) {
    static const Clock::time_point kNoticed = Clock::now();
    if (seconds_since(kNoticed) > kSecondsAfterInterrupt) return true;
  }
  if (!timeout_seconds_) return false;
  const double extra = std::min(2 + *timeout_seconds_ / 10, kMostExtraSeconds);
  return seconds_since(start_) > *timeout_seconds_ + extra;
}

std::string WritingLimit::make(std::function<std::string()> text) const {
  if (is_reached()) throw Reached();
  std::packaged_task<std::string()> task(std::move(text));
  std::future<std::string> result = task.get_future();
  std::thread(std::move(task)).detach();
  while (result.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
    if (is_reached()) throw Reached();
  }
  return result.get();
}

}  // namespace kavy::cli
