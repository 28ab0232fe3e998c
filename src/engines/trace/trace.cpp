#include "engines/trace/trace.hpp"

namespace kavy {

Trace::Trace(const Job& job, const Encoding& encoding)
    : job_(job), encoding_(encoding), frames_(1) {}

std::vector<Lemma*> Trace::lemmas_at(Level level) const {
  std::vector<Lemma*> lemmas;
  for (const Entry& entry : frame(level).lemmas) lemmas.push_back(entry.lemma);
  return lemmas;
}

Lemma& Trace::add(Cube cube, Level level) {
  Lemma& lemma = storage_.emplace_back(Lemma{sorted(std::move(cube)), level});
  place(lemma, 0);
  return lemma;
}

void Trace::raise(Lemma& lemma, Cube cube, Level level) {
  if (cube.size() < lemma.cube.size()) {
    add(std::move(cube), level);
    return;
  }
  std::erase_if(frame(lemma.level).lemmas,
                [&](const Entry& entry) { return entry.lemma == &lemma; });
  --lemma_count_;
  lemma.obstacle.clear();
  place(lemma, std::exchange(lemma.level, level));
}

void Trace::place(Lemma& lemma, Level from) {
  const Entry entry{Signature(lemma.cube), &lemma};
  for (Level level = from + 1; level <= std::min(lemma.level, top()); ++level) {
    drop_subsumed(frames_[level], entry);
  }
  if (lemma.level == kInfinity) drop_subsumed(infinity_, entry);
  frame(lemma.level).lemmas.push_back(entry);
  ++lemma_count_;
  arrivals_.push_back({&lemma, from, lemma.level});
}

void Trace::drop_subsumed(Frame& owner, const Entry& by) {
  job_.effort.spend(1 + owner.lemmas.size() / 6);
  lemma_count_ -= std::erase_if(owner.lemmas, [&](const Entry& entry) {
    if (!by.signature.is_within(entry.signature)) return false;
    if (!std::ranges::includes(entry.lemma->cube, by.lemma->cube)) return false;
    *entry.lemma = {{}, Lemma::kSubsumed};
    return true;
  });
}

const Lemma* Trace::find_subsuming(const Frame& owner, const Cube& cube,
                                   const Signature& signature) const {
  job_.effort.spend(1 + owner.lemmas.size() / 4);
  for (const Entry& entry : owner.lemmas) {
    if (entry.signature.is_within(signature) && std::ranges::includes(cube, entry.lemma->cube)) {
      return entry.lemma;
    }
  }
  return nullptr;
}

const Lemma* Trace::subsuming_lemma(const Cube& cube, Level level) const {
  return find_subsuming(frame(level), cube, Signature(cube));
}

std::optional<Level> Trace::excluded_at(const Cube& cube, Level level) const {
  const Signature signature(cube);
  if (find_subsuming(infinity_, cube, signature) != nullptr) return kInfinity;
  for (Level candidate = top(); candidate >= level; --candidate) {
    if (find_subsuming(frames_[candidate], cube, signature) != nullptr) return candidate;
  }
  return std::nullopt;
}

FrameSolver& Trace::solver(Level level) {
  Frame& owner = frame(level);
  if (!owner.solver || solver_is_cluttered(level)) start_solver(level);
  if (level == 0) return *owner.solver;
  // Lemmas reach a solver only when it is used, and many are subsumed before that.
  for (; owner.arrivals_seen < arrivals_.size(); ++owner.arrivals_seen) {
    const Arrival& arrival = arrivals_[owner.arrivals_seen];
    if (arrival.from >= level || arrival.to < level || !arrival.lemma->is_alive()) continue;
    owner.solver->add_clause(negated(arrival.lemma->cube));
    ++owner.lemmas_in_solver;
  }
  return *owner.solver;
}

/// Subsumed lemmas stay in a solver until they are most of it.
bool Trace::solver_is_cluttered(Level level) {
  constexpr std::size_t kSlack = 300;
  Frame& owner = frame(level);
  if (owner.lemmas_in_solver < owner.next_audit + kSlack) return false;
  owner.next_audit = owner.lemmas_in_solver;
  std::size_t alive = infinity_.lemmas.size();
  for (Level above = top(); above >= level; --above) alive += frames_[above].lemmas.size();
  return owner.lemmas_in_solver > 2 * alive + kSlack;
}

void Trace::start_solver(Level level) {
  Frame& owner = frame(level);
  owner.solver = std::make_unique<FrameSolver>(encoding_.cnf(), job_.effort);
  if (job_.techniques.has(Technique::model_mending)) owner.solver->mend_models();
  owner.arrivals_seen = owner.lemmas_in_solver = owner.next_audit = 0;
  job_.effort.spend(arrivals_.size() / 4);
  if (!job_.techniques.has(Technique::cone_queries)) owner.solver->pin_everything();
  for (const Lit lit : encoding_.premises()) owner.solver->add_clause({&lit, 1});
  if (level > 0) return;
  for (const Lit lit : encoding_.init()) owner.solver->add_clause({&lit, 1});
}

}  // namespace kavy
