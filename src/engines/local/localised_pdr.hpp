#pragma once

#include "engines/engine.hpp"

namespace kavy {

/// PDR on a growing part of the circuit. Its false runs are refuted by BMC while that keeps up, and
/// by simulation if they are longer.
Finding localised_pdr(const Job& job);
/// The same, where BMC is not tried from depth `too_deep` on.
Finding localised_pdr_with_horizon(const Job& job, int too_deep);

}  // namespace kavy
