#pragma once

#include <cstddef>
#include <memory>

#include "formats/design.hpp"

namespace kavy {

/// A run for the same safety or cover property that is easier to read: steps that it can do without
/// are gone, and inputs change only where they have to. It ends in step `first` or later, and has
/// passed the checker and the design's confirmation. Null if nothing is gained by `deadline`.
std::shared_ptr<const Counterexample> short_trace(const Design& design, std::size_t property,
                                                  const Counterexample& run, std::size_t first,
                                                  Ticks deadline, Effort& effort);

}  // namespace kavy
