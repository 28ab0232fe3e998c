#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kavy/model.hpp"
#include "kavy/options.hpp"
#include "kavy/progress.hpp"
#include "kavy/verdict.hpp"

namespace kavy {

/// A trace or a proof that has passed the checker. kavy/evidence.hpp reads it.
struct Evidence;

/// Whether a proved implication says anything.
enum class Vacuity : std::uint8_t {
  /// It is not proved, or is no implication.
  not_applicable,
  /// Its antecedent matches in some run.
  triggered,
  /// Its antecedent never matches.
  vacuous,
  /// The search for a match ran out of time.
  unknown
};

/// The evaluation of a concurrent assertion that fails in a trace, or of a cover that succeeds.
struct Attempt {
  std::size_t first_step = 0;
  /// Empty if it fails by waiting for ever.
  std::optional<std::size_t> last_step;
};

/// What a verdict owes to Options::cache_directory.
enum class Reuse : std::uint8_t {
  nothing,
  /// A stored trace is still one.
  trace,
  /// A stored proof, or what is left of it, was enough.
  proof,
  /// The search started from the stored lemmas that still hold.
  lemmas
};

struct Result {
  PropertyInfo property;
  Verdict verdict = Verdict::unknown;
  /// The failing step (0 is the initial state), the frame of convergence, or for `unknown` the
  /// last step shown free of failures (-1 for none).
  int depth = -1;
  /// The engine that decided it.
  std::string engine;
  /// Why the verdict is unknown: "timeout", "interrupted", "memory", "max-depth", or "abstraction"
  /// if a large array could not be modelled closely enough.
  std::string reason;
  /// Null for `unknown`.
  std::shared_ptr<const Evidence> evidence;
  /// For the reason "max-depth": whether the checker has confirmed, on the model as it was read,
  /// that no step up to `depth` fails. It gives up where that costs more than the search did.
  bool depth_checked = false;
  /// For an `unknown` assertion under Options::explain_undecided: a counterexample to induction.
  /// It starts in a state that may be unreachable, so it refutes nothing. May be null.
  std::shared_ptr<const Evidence> induction_trace = nullptr;
  Vacuity vacuity = Vacuity::not_applicable;
  std::optional<Attempt> attempt = {};
  Reuse reused = Reuse::nothing;
  /// The cut signals that a failing trace uses.
  std::vector<std::string> cut_signals = {};
  /// The places in the sources of the assumptions that a proof needed.
  std::vector<std::string> assumptions = {};

  bool has_trace() const { return verdict == Verdict::unsafe || verdict == Verdict::covered; }
  bool has_proof() const { return verdict == Verdict::safe || verdict == Verdict::unreachable; }
};

/// Called from any thread, but never from two at once. Each may be empty. None may throw.
struct Callbacks {
  /// Once for each property that is decided, as soon as it is.
  std::function<void(const Result&)> on_result;
  std::function<void(const Iteration&)> on_iteration;
  /// An open property is now known to be free of failures up to and including `depth`.
  std::function<void(const PropertyInfo&, int depth)> on_safe_depth;
  std::function<void(const std::string&)> on_warning;
  /// An open assertion has a new Result::induction_trace.
  std::function<void(const Result&)> on_induction_trace = {};
  /// After all verdicts: a result again, once its `vacuity` is `triggered` or `vacuous`.
  std::function<void(const Result&)> on_vacuity = {};
};

/// Decides `options.properties`, and returns a result for each in the model's order. A limit
/// leaves the open ones `unknown`. Throws InputError as Model::select() does,
/// std::invalid_argument for senseless options, and std::logic_error for a fault of kavy's own.
std::vector<Result> check(const Model& model, const Options& options = {},
                          const Callbacks& callbacks = {});

}  // namespace kavy
