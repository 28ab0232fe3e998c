#pragma once

#include <cstddef>
#include <optional>

#include "formats/load.hpp"
#include "formats/sby/task.hpp"

namespace kavy::sby {

/// The design as the script leaves it, with the properties of the task's mode. Throws InputError.
LoadedDesign load_task(const Task& task, const LoadOptions& options,
                       std::optional<std::size_t> memory_megabytes, Effort& effort);

SourceFiles source_files(const Task& task, Effort& effort);

/// The steps of a loaded design that a bounded task looks at.
struct Window {
  int first = 0;
  int last = 0;
};
Window window_of(const Task& task, const Design& design);

}  // namespace kavy::sby
