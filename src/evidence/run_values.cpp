#include "evidence/run_values.hpp"

#include "evidence/replay.hpp"

namespace kavy {

RunValues::RunValues(const TransitionSystem& system, const Counterexample& run,
                     const std::vector<Lit>& watched, Effort& effort)
    : places_(system.aig.size(), 0) {
  std::vector<Lit> distinct = {kFalse};
  for (const Lit lit : watched) {
    if (lit.is_constant() || places_[lit.var()] != 0) continue;
    places_[lit.var()] = static_cast<Var>(distinct.size());
    distinct.push_back(lit.positive());
  }
  Replay replay(system, run, distinct);
  while (replay.advance(effort)) {
    std::vector<bool>& step = values_.emplace_back(distinct.size());
    for (std::size_t i = 0; i < distinct.size(); ++i) step[i] = replay.value(distinct[i]);
  }
}

std::string RunValues::digits(std::span<const Lit> bits, std::size_t step) const {
  std::string text;
  for (auto bit = bits.rbegin(); bit != bits.rend(); ++bit) {
    text += values_[step][places_[bit->var()]] != bit->negated() ? '1' : '0';
  }
  return text;
}

}  // namespace kavy
