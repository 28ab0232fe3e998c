#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "kavy/check.hpp"

namespace kavy {

// Traces. These throw std::invalid_argument unless `result.has_trace()`.

/// A witness in the model's own format: AIGER's or BTOR2's.
std::string witness_text(const Result& result);
/// A waveform of all named signals, in the VCD format.
std::string vcd_text(const Result& result);
/// The last steps of the few signals that matter most, as a table for a terminal.
std::string trace_table(const Result& result);
/// The value of a signal in each step, as binary digits with the most significant first.
std::vector<std::string> signal_values(const Result& result, const std::string& signal);
/// For liveness: the step to which the run returns after its last one.
std::optional<std::size_t> loop_start(const Result& result);

/// The waveform of `result.induction_trace`. Throws std::invalid_argument if that is null.
std::string induction_vcd_text(const Result& result);

// Proofs. These take results of one model, of any kinds, and throw std::invalid_argument unless
// each `has_proof()`.

enum class AigerEncoding : std::uint8_t { binary, ascii };

/// A Certifaiger witness circuit that proves all of `results`.
std::string certificate_aiger(std::span<const Result> results, AigerEncoding encoding);
/// The circuit that this certificate is about: the model's bits, with just these properties and
/// in this order.
std::string certified_model_aiger(std::span<const Result> results, AigerEncoding encoding);
/// The invariants behind `results`, as Verilog assertions over the design's own names.
std::string invariant_text(std::span<const Result> results);

// Evidence from any tool.

struct Verification {
  enum class Kind : std::uint8_t { witness, certificate };
  Kind kind = Kind::witness;
  /// Why the evidence is invalid; empty when it is valid.
  std::string flaw;
  /// Says so if the evidence is valid only for the sources as Yosys reads them.
  std::vector<std::string> warnings = {};

  bool valid() const { return flaw.empty(); }
};

/// Checks the witness or certificate in `file`. A witness names its own properties; a certificate
/// must prove `options.properties`. Throws InputError or Stopped.
Verification verify(const Model& model, const std::string& file, const Options& options = {});

}  // namespace kavy
