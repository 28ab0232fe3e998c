#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engines/trace/trace.hpp"

namespace kavy {

/// Traces the values of a model back through the gates. That costs only the gates on the way, where
/// a core costs the whole cone.
class Causes {
 public:
  Causes(const Encoding& encoding, Effort& effort);

  /// Inputs and state literals of the model that are enough to make the goals true.
  const std::vector<Lit>& of(const FrameSolver& model, std::span<const Lit> goals);

 private:
  void need(Lit lit);
  /// False if the gate has several reasons and `may_choose` is false.
  bool explain(const FrameSolver& model, Lit gate, bool may_choose);

  const Encoding& encoding_;
  Effort& effort_;
  /// For each variable, a guess at how many state literals its value takes.
  std::vector<float> costs_;
  std::vector<std::uint32_t> needed_in_round_;
  std::uint32_t round_ = 0;
  std::vector<Lit> pending_;
  std::vector<Lit> choices_;
  std::vector<Lit> causes_;
};

}  // namespace kavy
