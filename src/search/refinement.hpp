#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "formats/design.hpp"
#include "search/decide.hpp"

namespace kavy {

/// Gets the last word on a property, and the design whose system that outcome is about.
using OutcomeSink = std::function<void(const std::shared_ptr<const Design>&, const Outcome&)>;

/// decide() for a design whose circuit may have more runs than its model. A trace counts only once
/// the design confirms it; otherwise the search starts again on a finer circuit. `on_outcome` is
/// called once for each property, in place of the observer's. `known` is about `design`.
void decide_with_refinement(std::shared_ptr<const Design> design,
                            std::vector<std::size_t> properties, const Options& options,
                            const Limits& limits, Observer observer, const OutcomeSink& on_outcome,
                            const Proof* known = nullptr);

}  // namespace kavy
