#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "circuit/signal.hpp"
#include "circuit/transition_system.hpp"
#include "evidence/checker.hpp"

namespace kavy {

struct AttemptStory;

/// A model as it was read: its circuit, its names, and its format's notion of a witness.
class Design {
 public:
  virtual ~Design() = default;

  virtual const TransitionSystem& system() const = 0;
  virtual const std::vector<Signal>& signals() const = 0;
  virtual std::string top_name() const { return "top"; }

  /// The run as a witness in the model's own format.
  virtual std::string write_witness(std::size_t property, const Counterexample& run) const = 0;
  /// Checks any tool's witness. Throws InputError, naming `file`, if it cannot be parsed.
  virtual Flaw check_witness(std::string_view text, const std::string& file,
                             Effort& effort) const = 0;

  /// The circuit of a model with large arrays or multipliers has more runs than the model. Returns
  /// the run as the model has it, or null if it is spurious.
  virtual std::shared_ptr<const Counterexample> confirm(std::size_t /*property*/,
                                                        std::shared_ptr<const Counterexample> run,
                                                        Effort& /*effort*/) const {
    return run;
  }
  /// For a concurrent assertion, whose monitor this checks: the attempt that a confirmed run is
  /// about. Null for other properties. Throws std::logic_error if there is no such attempt.
  virtual std::shared_ptr<const AttemptStory> replay_attempt(std::size_t /*property*/,
                                                             const Counterexample& /*run*/,
                                                             Effort& /*effort*/) const {
    return nullptr;
  }
  /// Whether the property is an implication, which can be proved vacuously.
  virtual bool has_antecedent(std::size_t /*property*/) const { return false; }
  /// The same model, with a cover of the antecedent of each of these in place of its properties.
  virtual std::shared_ptr<const Design> antecedents_as_covers(
      std::span<const std::size_t> /*properties*/, Effort& /*effort*/) const {
    return nullptr;
  }
  /// The same model with a circuit that lacks this spurious run; null if none is known.
  virtual std::shared_ptr<const Design> refine(std::size_t /*property*/,
                                               const Counterexample& /*run*/,
                                               Effort& /*effort*/) const {
    return nullptr;
  }
  /// One line that tells a refined circuit from the first; empty for that one.
  virtual std::string refinement() const { return {}; }
  /// Null if the text suits no circuit of this model. Whatever it says, no run of the model is
  /// lost.
  virtual std::shared_ptr<const Design> with_refinement(std::string_view /*text*/,
                                                        Effort& /*effort*/) const {
    return nullptr;
  }
};

}  // namespace kavy
