#pragma once

#include <optional>

#include "formats/verilog/steps.hpp"
#include "formats/verilog/sva/assertion.hpp"
#include "word/builder.hpp"

namespace kavy::sva {

/// Builds the assertion's monitor. An assumption adds its constraint and fairness to the model.
/// Any other gives a property, for the caller to name and add; whether that is safety or liveness
/// shows only here. `running` is false during `--reset`. Throws InputError.
std::optional<WordProperty> compile(const Assertion& assertion, WordBuilder& words, Steps& steps,
                                    NodeId running);

}  // namespace kavy::sva
