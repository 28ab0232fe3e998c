#pragma once

#include <bitset>
#include <cstddef>
#include <unordered_map>
#include <vector>

#include "evidence/counterexample.hpp"
#include "support/effort.hpp"
#include "support/random.hpp"

namespace kavy {

/// Runs that branch off each other, one of which is being extended. It knows when that one has
/// closed a fair loop, and which states were landmarks: the first with some pair of latch values.
class RunTree {
 public:
  using State = std::vector<bool>;

  RunTree(State initial, std::size_t signal_count, Random& random, Effort& effort);

  const State& state() const { return stops_[here_].state; }
  bool is_at_new_landmark() const { return here_ == landmarks_.back().stop; }
  std::size_t most_overdue_signal() const;
  bool is_lasso() const;
  Counterexample lasso() const;

  /// `seen` tells which signals hold in the step.
  void advance(std::vector<bool> inputs, const std::vector<bool>& seen, State next);
  /// Goes back to the newest of the landmarks that have been revisited least.
  void return_to_landmark();

 private:
  static constexpr std::size_t kMostFeatures = 256;
  /// Two bits for each feature: it is false, it is true.
  using Values = std::bitset<2 * kMostFeatures>;

  struct Stop {
    std::size_t parent = 0;
    std::size_t depth = 0;
    /// Of the step that led here.
    std::vector<bool> inputs;
    State state;
    /// For each signal, the last depth that a step with it led to.
    std::vector<std::size_t> last_seen;
    std::size_t hash = std::hash<State>()(state);
  };
  struct Landmark {
    std::size_t stop = 0;
    std::size_t returns = 0;
  };

  bool has_new_pair(const Stop& stop);
  const Stop& first_visit() const { return stops_[first_visits_.at(stops_[here_].hash)]; }

  Effort& effort_;
  std::vector<Stop> stops_;
  std::size_t here_ = 0;
  /// Along the current run: the first stop with each hash of a state.
  std::unordered_map<std::size_t, std::size_t> first_visits_;
  std::vector<Landmark> landmarks_ = {{}};
  /// A sample of the latches, and then of the signals, by whether they have been seen.
  std::vector<std::size_t> features_;
  /// For each value of a feature, the values that have come with it.
  std::vector<Values> partners_;
};

}  // namespace kavy
