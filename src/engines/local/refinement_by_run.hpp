#pragma once

#include <optional>

#include "engines/engine.hpp"
#include "engines/local/visibility.hpp"

namespace kavy {

/// Follows a failing run of the visible part on the whole system, and returns it if it fails there
/// too. Otherwise reveals what first made the two differ. That takes no solver, so a run of any
/// length will do.
std::optional<Counterexample> refine_by_run(const Job& job, const Counterexample& run,
                                            Visibility& visible);

}  // namespace kavy
