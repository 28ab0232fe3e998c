#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "kavy/options.hpp"

namespace kavy::cli {

/// Evidence that is not ready shortly after the timeout, or after Ctrl-C, is given up.
class WritingLimit {
 public:
  struct Reached : std::runtime_error {
    Reached() : std::runtime_error("the time for writing evidence ran out, so some is missing") {}
  };

  WritingLimit() = default;
  /// The clock starts now.
  explicit WritingLimit(const Options& options) : timeout_seconds_(options.timeout_seconds) {}

  /// Returns what `text` does, or throws Reached. `text` must own all that it uses, as it may be
  /// left running.
  std::string make(std::function<std::string()> text) const;

 private:
  bool is_reached() const;

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<double> timeout_seconds_;
};

}  // namespace kavy::cli
