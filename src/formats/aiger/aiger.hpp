#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuit/transition_system.hpp"
#include "evidence/certificate.hpp"
#include "formats/aiger/variables.hpp"
#include "formats/design.hpp"
#include "formats/input.hpp"
#include "kavy/error.hpp"
#include "kavy/evidence.hpp"

namespace kavy {

/// The most inputs, and the most latches, that an AIGER file may have.
inline constexpr std::size_t kMaxAigerLeaves = 10'000'000;

/// Names by position. Most files name few of their signals, or none.
struct AigerSymbols {
  std::map<std::size_t, std::string> inputs;
  std::map<std::size_t, std::string> latches;
  std::map<std::size_t, std::string> outputs;
};

/// The content of an AIGER 1.9 file.
struct Aiger {
  TransitionSystem system;
  std::vector<Lit> outputs;
  AigerSymbols symbols;
  std::string comment;
  /// For certificates, which name signals as the file spells them.
  FileLiterals literals;
  std::vector<Lit> spelled_next_states;
};

/// Reset functions that depend on each other: bad input in a model, and a flaw in a certificate.
struct ResetCycle : InputError {
  using InputError::InputError;
};

bool is_aiger(std::string_view text);

/// Each of `cuts`, a variable of the file, is read as a new input. Those come before the file's
/// own. Throws InputError.
Aiger read_aiger(const Input& input, Effort& effort, std::span<const Var> cuts = {});

/// Writes the given properties only. Covers become bad signals.
std::string write_aiger(const TransitionSystem& system, std::span<const std::size_t> properties,
                        AigerEncoding encoding, const AigerSymbols& symbols = {});

/// Writes all of `system`, and changes each of `mentioned` into its literal in the file.
std::string write_whole_aiger(const TransitionSystem& system, AigerEncoding encoding,
                              const AigerSymbols& symbols, std::vector<Lit>& mentioned);

std::unique_ptr<Design> make_aiger_design(Aiger aiger);
/// Null unless the design was read from AIGER.
const FileLiterals* file_literals_of(const Design& design);

/// "b3" or "j0" for each property, by its position among the bad signals or the justice sets.
std::vector<std::string> aiger_property_ids(const TransitionSystem& system);

std::string write_aiger_witness(const TransitionSystem& system, std::size_t property,
                                const Counterexample& run);
/// Checks every trace in the file. Throws InputError if it cannot be parsed.
Flaw check_aiger_witness(const TransitionSystem& system, std::string_view text,
                         const std::string& file, Effort& effort);

/// Reads a witness circuit, with its mapping onto `model`, whose gates it can name only if
/// `model_literals` are given. Throws InputError.
Certificate read_certificate(const Input& input, const TransitionSystem& model, Effort& effort,
                             const FileLiterals* model_literals = nullptr);
std::string write_certificate(const Certificate& certificate, const TransitionSystem& model,
                              AigerEncoding encoding, const std::string& refinement = {});
/// The Design::refinement() that a certificate's comment names; empty if none.
std::string_view refinement_of_certificate(std::string_view text);

}  // namespace kavy
