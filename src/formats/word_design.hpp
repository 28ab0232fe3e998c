#pragma once

#include <memory>
#include <string>

#include "formats/design.hpp"
#include "word/word_model.hpp"

namespace kavy {

/// Bit-blasts `model`, whose witnesses are in BTOR2's format. Throws InputError, naming `file`,
/// if the circuit would be too large.
std::unique_ptr<Design> make_word_design(WordModel model, const std::string& file, Effort& effort);

/// Of a design that make_word_design() made.
const WordModel& word_model_of(const Design& design);

struct BlastedModel;
/// Null for a design that make_word_design() did not make.
const BlastedModel* blasted_model_of(const Design& design);

}  // namespace kavy
