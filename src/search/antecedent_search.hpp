#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "formats/design.hpp"
#include "kavy/check.hpp"
#include "search/limits.hpp"

namespace kavy {

/// Tells which of these proved implications are vacuous, and which are not. It takes about as long
/// as the verdicts took, or a few seconds, and says nothing of those that it leaves undecided.
void search_antecedents(const Design& design, const std::vector<std::size_t>& properties,
                        const Options& options, const Limits& limits,
                        const std::function<void(std::size_t property, Vacuity)>& on_answer);

}  // namespace kavy
