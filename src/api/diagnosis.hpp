#pragma once

#include <functional>
#include <string>

#include "api/model_data.hpp"

namespace kavy {

/// What one call of check() adds to its verdicts. All of them share small budgets.
class Diagnosis {
 public:
  using Warn = std::function<void(const std::string&)>;

  Diagnosis(const Model& model, const Options& options, const Limits& limits, Warn warn);

  /// Puts an easier trace in place of the outcome's. No step up to `safe_depth` fails.
  void shorten(const Design& design, Outcome& outcome, int safe_depth);
  /// Names the cuts of a trace, or the assumptions of a proof, and warns of what casts doubt on it.
  void add_to(Result& result, const Design& design, const Outcome& outcome);

 private:
  /// A first sum that any result may use up, and a little more for each.
  class Allowance {
   public:
    Allowance(Ticks at_first, Ticks each) : granted_(at_first), each_(each) {}
    /// Gives `work` its deadline.
    void spend(Effort& effort, const std::function<void(Ticks)>& work);

   private:
    Ticks granted_;
    Ticks each_;
    Ticks spent_ = 0;
  };

  void warn_of_choke();
  void warn_of_cuts(const Result& result) const;

  const Model& model_;
  const Options& options_;
  Warn warn_;
  Effort effort_;
  Allowance for_traces_{300 * kTicksPerMillisecond, 2 * kTicksPerMillisecond};
  Allowance for_proofs_{40 * kTicksPerMillisecond, kTicksPerMillisecond};
  bool has_looked_for_choke_ = false;
};

}  // namespace kavy
