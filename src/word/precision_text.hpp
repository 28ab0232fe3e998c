#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "word/blaster.hpp"

namespace kavy {

/// One line, such as "1 exact expand 9 32 before 57 0": a version, then what differs from the
/// first precision. Empty if nothing does.
std::string write_precision(const Precision& precision);

/// Nothing if the text is malformed, or does not suit the model.
std::optional<Precision> read_precision(const WordModel& model, std::string_view text);

}  // namespace kavy
