#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "kavy/options.hpp"
#include "support/effort.hpp"

namespace kavy {

/// The time, memory and cancellation limits of one run. Safe to ask from any thread.
class Limits {
 public:
  /// The clock starts now. `cancelled` takes the place of `options.cancel`.
  explicit Limits(const Options& options, const std::atomic<bool>* cancelled = nullptr);

  /// The same limits, which also count as interrupted once `ended` is true.
  Limits also_ended_by(const std::atomic<bool>& ended) const;

  /// "timeout" or "interrupted" once the run has to end.
  std::optional<std::string> reached() const;
  /// Whether the process is above its memory limit now. Freeing memory makes it false again.
  bool memory_exceeded() const;
  double elapsed_seconds() const;

 private:
  std::chrono::steady_clock::time_point start_;
  std::optional<double> timeout_seconds_;
  std::size_t memory_megabytes_;
  const std::atomic<bool>* cancelled_;
  const std::atomic<bool>* ended_ = nullptr;
};

/// Runs work that is of no use unless it finishes. Throws Stopped if a limit ends it.
void run_within_limits(const Options& options, const std::function<void(Effort&)>& work);

}  // namespace kavy
