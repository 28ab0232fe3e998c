#include "engines/liveness/run_tree.hpp"

#include <algorithm>
#include <numeric>

namespace kavy {

RunTree::RunTree(State initial, std::size_t signal_count, Random& random, Effort& effort)
    : effort_(effort), features_(initial.size() + signal_count), partners_(Values().size()) {
  std::iota(features_.begin(), features_.end(), 0);
  random.shuffle(features_);
  features_.resize(std::min(features_.size(), kMostFeatures));
  stops_.push_back({0, 0, {}, std::move(initial), std::vector<std::size_t>(signal_count, 0)});
  first_visits_.emplace(stops_[0].hash, 0);
}

std::size_t RunTree::most_overdue_signal() const {
  const std::vector<std::size_t>& last_seen = stops_[here_].last_seen;
  return std::ranges::min_element(last_seen) - last_seen.begin();
}

bool RunTree::is_lasso() const {
  return first_visit().depth < std::ranges::min(stops_[here_].last_seen) &&
         first_visit().state == state();
}

Counterexample RunTree::lasso() const {
  Counterexample run{stops_[0].state, {}, first_visit().depth};
  for (std::size_t stop = here_; stop != 0; stop = stops_[stop].parent)
    run.inputs.push_back(stops_[stop].inputs);
  std::ranges::reverse(run.inputs);
  return run;
}

void RunTree::advance(std::vector<bool> inputs, const std::vector<bool>& seen, State next) {
  effort_.spend(inputs.size() + next.size() + 2 * features_.size());
  const std::size_t depth = stops_[here_].depth + 1;
  std::vector<std::size_t> last_seen = stops_[here_].last_seen;
  for (std::size_t i = 0; i < seen.size(); ++i) {
    if (seen[i]) last_seen[i] = depth;
  }
  stops_.push_back({here_, depth, std::move(inputs), std::move(next), std::move(last_seen)});
  here_ = stops_.size() - 1;
  first_visits_.emplace(stops_[here_].hash, here_);
  if (has_new_pair(stops_[here_])) landmarks_.push_back({here_});
}

bool RunTree::has_new_pair(const Stop& stop) {
  const std::size_t latches = stop.state.size();
  Values values;
  std::vector<std::size_t> places;
  for (const std::size_t feature : features_) {
    const bool value =
        feature < latches ? stop.state[feature] : stop.last_seen[feature - latches] > 0;
    values.set(places.emplace_back(2 * places.size() + (value ? 1 : 0)));
  }
  bool is_new = false;
  for (const std::size_t place : places) {
    is_new = is_new || (values & ~partners_[place]).any();
    partners_[place] |= values;
  }
  return is_new;
}

void RunTree::return_to_landmark() {
  // No run to a landmark passes through the later stops.
  stops_.resize(landmarks_.back().stop + 1);
  Landmark& landmark =
      *std::min_element(landmarks_.rbegin(), landmarks_.rend(),
                        [](const Landmark& a, const Landmark& b) { return a.returns < b.returns; });
  ++landmark.returns;
  here_ = landmark.stop;
  first_visits_.clear();
  for (std::size_t stop = here_; stop != 0; stop = stops_[stop].parent)
    first_visits_[stops_[stop].hash] = stop;
  first_visits_[stops_[0].hash] = 0;
  effort_.spend(landmarks_.size() + 5 * stops_[here_].depth);
}

}  // namespace kavy
