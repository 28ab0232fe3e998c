#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <vector>

namespace kavy {

/// What can be switched off to measure its gain. No verdict depends on any of them.
enum class Technique : std::uint8_t {
  constants,
  latch_correspondence,
  signal_correspondence,
  sweeping,
  elimination,
  cone_queries,
  lifting,
  activity,
  ctg,
  persistent_obligations,
  infinity_frame,
  push_obstacles,
  growing_steps,
  simulation,
  joint_induction,
  data_abstraction,
  guessed_invariants,
  bdd,
  every_reason,
  whole_interpolants,
  interpolants_on_demand,
  input_repair,
  model_mending,
  known_steps,
  eager_bmc,
  reserves,
  run_refinement,
  standings,
};

class Techniques {
 public:
  Techniques() = default;
  /// Throws std::invalid_argument for an unknown name.
  explicit Techniques(const std::vector<std::string>& disabled_names);

  bool has(Technique technique) const { return !disabled_[static_cast<std::size_t>(technique)]; }
  void set(Technique technique, bool on) { disabled_[static_cast<std::size_t>(technique)] = !on; }

 private:
  std::bitset<32> disabled_;
};

}  // namespace kavy
