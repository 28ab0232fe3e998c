#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "engines/engine.hpp"
#include "engines/trace/encoding.hpp"
#include "engines/trace/lemma.hpp"
#include "sat/cone_solver.hpp"

namespace kavy {

using FrameSolver = ConeSolver<GateCnf>;

/// The monotone, clausal, inductive trace [F_0, ..., F_top] that PDR, Avy and kAvy extend. F_0 is
/// Init, and F_i is the conjunction of the lemmas of level i and above.
class Trace {
 public:
  Trace(const Job& job, const Encoding& encoding);

  const Job& job() const { return job_; }
  const Encoding& encoding() const { return encoding_; }

  Level top() const { return static_cast<Level>(frames_.size()) - 1; }
  void add_frame() { frames_.emplace_back(); }

  /// The lemmas of exactly this level, which may be kInfinity.
  std::vector<Lemma*> lemmas_at(Level level) const;
  bool has_lemmas_at(Level level) const { return !frame(level).lemmas.empty(); }
  std::size_t lemma_count() const { return lemma_count_; }
  /// Every change so far. Whoever mirrors the trace keeps a position in it.
  std::span<const Arrival> arrivals() const { return arrivals_; }

  /// Adds a lemma and drops those that it subsumes.
  Lemma& add(Cube cube, Level level);
  /// Moves a lemma up; `cube` is its own or a part of it.
  void raise(Lemma& lemma, Cube cube, Level level);

  /// The highest level, at least `level`, where one lemma excludes the whole sorted cube.
  std::optional<Level> excluded_at(const Cube& cube, Level level) const;
  /// A lemma of exactly this level that excludes the whole sorted cube.
  const Lemma* subsuming_lemma(const Cube& cube, Level level) const;

  /// F_level and the constraints, on one step of the circuit.
  FrameSolver& solver(Level level);

 private:
  struct Entry {
    Signature signature;
    Lemma* lemma;
  };
  struct Frame {
    std::vector<Entry> lemmas;
    std::unique_ptr<FrameSolver> solver;
    std::size_t arrivals_seen = 0;
    std::size_t lemmas_in_solver = 0;
    std::size_t next_audit = 0;
  };

  Frame& frame(Level level) { return level == kInfinity ? infinity_ : frames_[level]; }
  const Frame& frame(Level level) const { return level == kInfinity ? infinity_ : frames_[level]; }
  void place(Lemma& lemma, Level from);
  void drop_subsumed(Frame& owner, const Entry& by);
  const Lemma* find_subsuming(const Frame& owner, const Cube& cube,
                              const Signature& signature) const;
  void start_solver(Level level);
  bool solver_is_cluttered(Level level);

  const Job& job_;
  const Encoding& encoding_;
  std::deque<Frame> frames_;
  Frame infinity_;
  std::deque<Lemma> storage_;
  std::vector<Arrival> arrivals_;
  std::size_t lemma_count_ = 0;
};

}  // namespace kavy
