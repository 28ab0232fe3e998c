#include "engines/interpolation/interpolant_blocker.hpp"

#include <stdexcept>

namespace kavy {

InterpolantBlocker::InterpolantBlocker(PdrCore& core, Interpolants interpolants, Ticks deadline)
    : core_(core),
      interpolants_(std::move(interpolants)),
      deadline_(deadline),
      excluded_(core.trace.top() + 1) {
  for (const Lit lit : core.trace.encoding().init()) excluded_[0].push_back({~lit});
  for (Level level = 1; level <= core.trace.top(); ++level) {
    for (const Lemma* lemma : core.trace.lemmas_at(level)) excluded_[level].push_back(lemma->cube);
  }
}

/// The negation of F_j, for states that are in G_level.
Lit InterpolantBlocker::outside_frame(int j, Level level) {
  Aig& aig = interpolants_.aig;
  Lit outside = kFalse;
  for (Level between = j; between < (j == 0 ? 1 : level); ++between) {
    for (const Cube& cube : excluded_[between]) outside = aig.make_or(outside, aig.make_and(cube));
  }
  return outside;
}

bool InterpolantBlocker::pdr_block(int j, Level level) {
  if (interpolants_.at(j + 1) == kTrue) return true;
  Trace& trace = core_.trace;
  Effort& effort = trace.job().effort;
  const Lit violation =
      interpolants_.aig.make_and(~interpolants_.at(j + 1), outside_frame(j, level));
  const AigCnf circuit(interpolants_.aig);
  ConeSolver<AigCnf> solver(circuit, effort);
  solver.add_clause({&violation, 1});
  for (std::size_t seen = 0; effort.spent() < deadline_;) {
    for (; seen < trace.arrivals().size(); ++seen) {
      const Arrival& arrival = trace.arrivals()[seen];
      if (arrival.from < level && level <= arrival.to && arrival.lemma->is_alive()) {
        solver.add_clause(negated(arrival.lemma->cube));
      }
    }
    const Answer answer = solver.solve({}, {}, deadline_);
    if (answer != Answer::sat) return answer == Answer::unsat;
    const Cube cube = justify(solver, violation);
    if (!core_.induction.holds(level - 1, cube)) {
      throw std::logic_error("an interpolant excludes a successor of the frame before it");
    }
    core_.generalizer.learn(cube, level, {});
  }
  return false;
}

/// Latch values of the model that are enough to make `target` true.
Cube InterpolantBlocker::justify(const ConeSolver<AigCnf>& model, Lit target) const {
  const Aig& aig = interpolants_.aig;
  // The solver skips the inner gates of multiplexers, so those are read off their operands.
  const auto is_false = [&](Lit lit) {
    const Var var = lit.var();
    if (model.in_domain(var) || !aig.is_gate(var)) return model.is_false(lit);
    return (model.is_false(aig.left(var)) || model.is_false(aig.right(var))) != lit.negated();
  };
  Cube cube;
  std::vector<bool> visited(aig.size());
  visited[0] = true;
  std::size_t work = aig.size() / 256;
  for (std::vector<Lit> pending = {target}; !pending.empty(); ++work) {
    const Lit lit = pending.back();
    pending.pop_back();
    if (visited[lit.var()]) continue;
    visited[lit.var()] = true;
    if (!aig.is_gate(lit.var())) {
      cube.push_back(lit);
      continue;
    }
    const Lit left = aig.left(lit.var());
    const Lit right = aig.right(lit.var());
    if (!lit.negated()) {
      pending.insert(pending.end(), {left, right});
    } else {
      const bool right_is_free = is_false(right) && visited[right.var()];
      pending.push_back(is_false(left) && !right_is_free ? ~left : ~right);
    }
  }
  core_.trace.job().effort.spend(2 * work);
  return cube;
}

}  // namespace kavy
