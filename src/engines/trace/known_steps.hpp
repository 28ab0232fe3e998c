#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engines/trace/trace.hpp"

namespace kavy {

/// The steps that recent queries have found. Generalisation often asks for one of them again, and
/// looking through them, 64 at a time, costs far less than a query.
class KnownSteps {
 public:
  /// Valid until the next step is remembered.
  using Id = std::size_t;

  explicit KnownSteps(const Trace& trace);

  /// Keeps the model of a query on this frame, in place of the oldest.
  void remember(const FrameSolver& model, Level frame);
  /// A step into `to` from a state of the frame that is outside `avoided`.
  std::optional<Id> find(Level frame, std::span<const Lit> avoided, std::span<const Lit> to);
  /// Whether the literal is sure to be false in the step's first state.
  bool starts_without(Id step, Lit lit) const;

 private:
  /// One step in each bit.
  using Steps = std::uint64_t;
  struct Values {
    Steps false_before = 0;
    Steps true_after = 0;
  };
  struct Batch {
    Steps starting_outside(std::span<const Lit> cube) const;

    /// By the code of a state literal. A step says nothing of what its query did not look at.
    std::vector<Values> values;
    /// For each step, the lowest frame that is sure to have its first state.
    std::array<Level, 64> frames{};
  };

  void apply_new_lemmas();

  const Trace& trace_;
  const Encoding& encoding_;
  std::size_t most_batches_;
  std::vector<Batch> batches_;
  std::size_t count_ = 0;
  std::size_t arrivals_seen_ = 0;
  /// For each variable, the list of state literals whose next value it is: its head, and the
  /// links.
  std::vector<Lit> first_fed_;
  std::vector<Lit> next_fed_;
};

}  // namespace kavy
