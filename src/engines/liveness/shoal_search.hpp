#pragma once

#include <cstddef>
#include <variant>
#include <vector>

#include "engines/engine.hpp"
#include "sat/circuit_solver.hpp"

namespace kavy {

/// A proof about k_liveness(system, property, k).
struct LapBound {
  int k = 0;
  Proof proof;
};

/// Decides a liveness property by a depth-first search from lap to lap, where a lap is a stretch
/// with every justice and fairness signal (Xia et al., "Avoiding the Shoals", CAV 2024). Coming
/// back to the end of an earlier lap closes a lasso. Where no lap can follow, PDR's invariant is a
/// shoal: states that no fair run visits, and that the search avoids from then on.
class ShoalSearch {
 public:
  ShoalSearch(const TransitionSystem& system, std::size_t property, const Techniques& techniques,
              Effort& effort);

  std::variant<Counterexample, LapBound> run();

 private:
  using State = std::vector<bool>;
  struct Lap {
    Counterexample run;
    State end;
    /// Of the search for the lap after this one. New shoals leave them true.
    Frames frames = {};
  };

  Finding find_next_lap();
  State end_of(const Counterexample& run);
  void add_shoal(const Proof& invariant);
  bool runs_aground(const State& start);
  void add_dead_end(Cube state);
  Counterexample lasso(std::size_t first_lap_of_loop) const;
  LapBound lap_bound() const;

  const TransitionSystem& system_;
  std::size_t property_;
  Techniques techniques_;
  Effort& effort_;
  /// Its target is the end of a lap, and its constraints keep it out of the shoals.
  TransitionSystem course_;
  CircuitSolver one_step_;
  Frames first_frames_;
  std::vector<Lap> laps_;
  /// Each invariant is a shoal. A step from one leads into an earlier one, or stays and ends no
  /// lap.
  Proof shoals_;
  Ticks last_search_cost_ = 0;
};

}  // namespace kavy
