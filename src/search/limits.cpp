#include "search/limits.hpp"

#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <new>

#include "kavy/error.hpp"
#include "kavy/progress.hpp"

namespace kavy {
namespace {

using Clock = std::chrono::steady_clock;

std::size_t pages_to_megabytes(std::size_t pages) {
  return (pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE))) >> 20;
}

/// The tightest limit of this process's control group and of those above it.
std::size_t control_group_megabytes() {
  std::size_t least = SIZE_MAX;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    const std::size_t slash = line.find('/');
    if (slash == std::string::npos) continue;
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    for (std::filesystem::path group = line.substr(slash + 1);; group = group.parent_path()) {
      std::ifstream limit(root / group / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (std::size_t bytes = 0; limit >> bytes) least = std::min(least, bytes >> 20);
      if (!group.has_relative_path()) break;
    }
  }
  return least;
}

/// Leaves a margin, so that we stop before the kernel stops us.
std::size_t default_megabytes() {
  static const std::size_t kAvailable =
      std::min(pages_to_megabytes(static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES))),
               control_group_megabytes());
  return kAvailable - kAvailable / 8;
}

/// Asks the kernel at most every few milliseconds, however many threads ask us.
std::size_t recent_resident_megabytes() {
  constexpr std::chrono::milliseconds kFreshFor(4);
  static std::atomic<Clock::time_point> measured_at;
  static std::atomic<std::size_t> megabytes;
  const Clock::time_point now = Clock::now();
  if (now - measured_at.load() > kFreshFor) {
    measured_at = now;
    megabytes = resident_megabytes();
  }
  return megabytes;
}

}  // namespace

std::size_t resident_megabytes() {
  std::size_t mapped = 0;
  std::size_t resident = 0;
  std::ifstream("/proc/self/statm") >> mapped >> resident;
  return pages_to_megabytes(resident);
}

Limits::Limits(const Options& options, const std::atomic<bool>* cancelled)
    : start_(Clock::now()),
      timeout_seconds_(options.timeout_seconds),
      memory_megabytes_(options.memory_megabytes.value_or(default_megabytes())),
      cancelled_(cancelled != nullptr ? cancelled : options.cancel) {}

Limits Limits::also_ended_by(const std::atomic<bool>& ended) const {
  Limits limits = *this;
  limits.ended_ = &ended;
  return limits;
}

std::optional<std::string> Limits::reached() const {
  if (ended_ != nullptr && *ended_) return "interrupted";
  if (cancelled_ != nullptr && *cancelled_) return "interrupted";
  if (timeout_seconds_ && elapsed_seconds() >= *timeout_seconds_) return "timeout";
  return {};
}

bool Limits::memory_exceeded() const {
  if (recent_resident_megabytes() < memory_megabytes_) return false;
#ifdef __GLIBC__
  malloc_trim(0);  // Freed memory stays resident until the allocator hands it back.
#endif
  return resident_megabytes() >= memory_megabytes_;
}

double Limits::elapsed_seconds() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

void run_within_limits(const Options& options, const std::function<void(Effort&)>& work) {
  const Limits limits(options);
  Effort effort([&] { return !limits.reached() && !limits.memory_exceeded(); });
  try {
    work(effort);
  } catch (const Interrupted&) {
    throw Stopped(limits.reached().value_or("memory"));
  } catch (const std::bad_alloc&) {
    throw Stopped("memory");
  }
}

}  // namespace kavy
