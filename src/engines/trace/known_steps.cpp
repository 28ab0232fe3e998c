#include "engines/trace/known_steps.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace kavy {
namespace {

std::size_t batches_for(const Trace& trace) {
  constexpr std::size_t kMost = 32;
  /// Each takes 32 bytes.
  constexpr std::size_t kVariablesInAll = 1 << 20;
  if (!trace.job().techniques.has(Technique::known_steps)) return 0;
  return std::min(kMost, kVariablesInAll / trace.encoding().state_bound());
}

}  // namespace

KnownSteps::KnownSteps(const Trace& trace)
    : trace_(trace), encoding_(trace.encoding()), most_batches_(batches_for(trace)) {
  if (most_batches_ == 0) return;
  first_fed_.resize(encoding_.cnf().size(), kNoLit);
  next_fed_.resize(encoding_.state_bound(), kNoLit);
  for (Var var = 1; var < encoding_.state_bound(); ++var) {
    if (!encoding_.is_state(var)) continue;
    const Lit next = encoding_.next(Lit(var));
    next_fed_[var] = std::exchange(first_fed_[next.var()], Lit(var, next.negated()));
  }
}

KnownSteps::Steps KnownSteps::Batch::starting_outside(std::span<const Lit> cube) const {
  Steps outside = 0;
  for (const Lit lit : cube) outside |= values[lit.code()].false_before;
  return outside;
}

void KnownSteps::apply_new_lemmas() {
  for (const Arrival& arrival : trace_.arrivals().subspan(arrivals_seen_)) {
    // The lemma that has subsumed it comes later.
    if (!arrival.lemma->is_alive()) continue;
    const Level above = arrival.to == kInfinity ? kInfinity : arrival.to + 1;
    for (Batch& batch : batches_) {
      for (Steps lost = ~batch.starting_outside(arrival.lemma->cube); lost != 0; lost &= lost - 1) {
        Level& frame = batch.frames[std::countr_zero(lost)];
        frame = std::max(frame, above);
      }
    }
    trace_.job().effort.spend(batches_.size() * (2 + arrival.lemma->cube.size() / 4));
  }
  arrivals_seen_ = trace_.arrivals().size();
}

void KnownSteps::remember(const FrameSolver& model, Level frame) {
  if (most_batches_ == 0) return;
  apply_new_lemmas();
  const std::size_t place = count_ / 64 % most_batches_;
  if (place == batches_.size()) batches_.emplace_back();
  Batch& batch = batches_[place];
  if (count_ % 64 == 0) batch.values.assign(2 * std::size_t{encoding_.state_bound()}, {});
  const Steps step = Steps{1} << (count_ % 64);
  batch.frames[count_++ % 64] = frame;
  Values* const values = batch.values.data();
  const auto note = [&, bound = encoding_.state_bound()](Var var, bool value) {
    if (var < bound) values[Lit(var, value).code()].false_before |= step;
    for (Lit fed = first_fed_[var]; fed != kNoLit; fed = next_fed_[fed.var()])
      values[(fed ^ !value).code()].true_after |= step;
  };
  note(kFalse.var(), false);
  for (const Var var : model.domain()) note(var, model.is_true(Lit(var)));
  trace_.job().effort.spend(model.domain().size() / 3 + encoding_.state_bound() / 256);
}

std::optional<KnownSteps::Id> KnownSteps::find(Level frame, std::span<const Lit> avoided,
                                               std::span<const Lit> to) {
  if (avoided.empty()) return std::nullopt;
  apply_new_lemmas();
  trace_.job().effort.spend(batches_.size());
  for (std::size_t place = 0; place < batches_.size(); ++place) {
    const Batch& batch = batches_[place];
    Steps steps = ~Steps{0};
    for (std::size_t i = 0; i < to.size() && steps != 0; ++i)
      steps &= batch.values[to[i].code()].true_after;
    if (steps == 0) continue;
    for (steps &= batch.starting_outside(avoided); steps != 0; steps &= steps - 1) {
      const int index = std::countr_zero(steps);
      if (batch.frames[index] <= frame) return 64 * place + index;
    }
  }
  return std::nullopt;
}

bool KnownSteps::starts_without(Id step, Lit lit) const {
  return (batches_[step / 64].values[lit.code()].false_before >> (step % 64) & 1) != 0;
}

}  // namespace kavy
