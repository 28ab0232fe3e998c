#pragma once

#include "word/builder.hpp"

namespace kavy::draft {

/// False if a short search shows that the bit is 0 whatever the inputs and states are.
bool may_hold(WordBuilder& words, NodeId bit);

}  // namespace kavy::draft
