#pragma once

#include "simplify/reduction.hpp"
#include "support/techniques.hpp"

namespace kavy {

/// The passes that take linear time: cone of influence and constant latches.
void simplify_quickly(Reduction& reduction, const Techniques& techniques, Effort& effort);

/// The passes that call a solver. Each has a budget, so none costs an easy circuit its answer.
void simplify_thoroughly(Reduction& reduction, const Techniques& techniques, Effort& effort);

}  // namespace kavy
