#pragma once

#include <cstdint>

#include "word/word_model.hpp"

namespace kavy {

Number power_of_two(std::uint32_t exponent);
/// The lowest `width` bits of `value`, in two's complement if it is negative.
Number wrap(const Number& value, std::uint32_t width);

/// The value of a node with one or two words as operands. `b` is ignored where there is one.
Number apply(const WordModel& model, const WordNode& node, const Number& a, const Number& b);

}  // namespace kavy
