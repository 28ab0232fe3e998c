#pragma once

#include <vector>

#include "engines/interpolation/unrolling.hpp"
#include "engines/trace/pdr_core.hpp"

namespace kavy {

/// The paper's PdrBlock for the properties P_j that interpolants give: it makes them clausal.
class InterpolantBlocker {
 public:
  /// Remembers the trace as it is now, which is the paper's F. Later changes make it G.
  InterpolantBlocker(PdrCore& core, Interpolants interpolants, Ticks deadline);

  /// Strengthens G_level until it implies F_j or I_(j+1). One step from G_(level-1) must imply
  /// that already. False if the deadline came first.
  bool pdr_block(int j, Level level);

 private:
  Lit outside_frame(int j, Level level);
  Cube justify(const ConeSolver<AigCnf>& model, Lit target) const;

  PdrCore& core_;
  Interpolants interpolants_;
  Ticks deadline_;
  /// For each level: the states that F's lemmas of that level exclude. At 0, those outside Init.
  std::vector<std::vector<Cube>> excluded_;
};

}  // namespace kavy
