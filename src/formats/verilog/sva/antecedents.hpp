#pragma once

#include <cstddef>
#include <span>

#include "support/effort.hpp"
#include "word/word_model.hpp"

namespace kavy::sva {

/// Whether the property is a concurrent assertion that could hold vacuously.
bool has_antecedent(const WordProperty& property);

/// The model with other properties: for each of `properties`, a cover that is reached just if some
/// attempt of it is not vacuous. Throws InputError if such a monitor cannot be built.
WordModel with_antecedents_as_covers(WordModel model, std::span<const std::size_t> properties,
                                     Effort& effort);

}  // namespace kavy::sva
