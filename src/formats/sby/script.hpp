#pragma once

#include "formats/sby/script_sources.hpp"

namespace kavy::sby {

/// Works out what the task's Yosys script means, without Yosys. `options` prevail over it. Throws
/// InputError for any command or argument whose meaning is not implemented.
Script follow_script(const Task& task, const WorkFolder& folder, const LoadOptions& options,
                     Effort& effort);

}  // namespace kavy::sby
