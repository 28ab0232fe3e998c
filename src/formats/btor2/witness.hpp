#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "evidence/checker.hpp"
#include "word/evaluator.hpp"

namespace kavy {

struct Btor2Witness {
  std::vector<std::size_t> properties;
  WordRun run;
  /// Set if the text is well formed but is no witness for a model like this one.
  Flaw flaw;
};

std::string write_btor2_witness(const WordModel& model, std::size_t property, const WordRun& run);

/// Reads the first witness in `text`. Throws InputError.
Btor2Witness read_btor2_witness(const WordModel& model, std::string_view text,
                                const std::string& file, Effort& effort);

}  // namespace kavy
