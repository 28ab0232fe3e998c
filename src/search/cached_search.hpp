#pragma once

#include "search/refinement.hpp"

namespace kavy {

/// May improve the evidence of what the engines have found.
using Polish = std::function<void(const Design&, Outcome&)>;

/// decide_with_refinement(), which starts from `options.cache_directory` if there is one. Evidence
/// is polished and stored before `on_outcome` hears of it. Throws InputError if that cannot be a
/// folder.
void decide_with_cache(std::shared_ptr<const Design> design, std::vector<std::size_t> properties,
                       const Options& options, const Limits& limits, const Observer& observer,
                       const OutcomeSink& on_outcome, const Polish& polish = {});

}  // namespace kavy
