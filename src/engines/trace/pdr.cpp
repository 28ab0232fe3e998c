#include "engines/trace/pdr_core.hpp"

namespace kavy {
namespace {

Finding pdr(PdrCore& core) {
  while (core.blocker.pdr_block() == Extension::done) {
    core.report();
    if (!core.may_go_deeper()) return {};
    if (const std::optional<Level> closed = core.open_frame()) return core.convergence(*closed);
  }
  return core.blocker.counterexample();
}

}  // namespace

Finding pdr(const Job& job, const Encoding& encoding) {
  PdrCore core(job, encoding);
  return pdr(core);
}

Finding plain_pdr(const Job& job) { return pdr(job, Encoding(job)); }

Finding resumed_pdr(const Job& job, const Encoding& encoding, Frames& frames) {
  PdrCore core(job, encoding);
  Trace& trace = core.trace;
  while (trace.top() < std::ssize(frames)) trace.add_frame();
  for (Level level = trace.top(); level > 0; --level) {
    for (const Cube& cube : frames[level - 1])
      trace.add(encoding.from_signals(cube).value(), level);
  }
  Finding finding = pdr(core);
  frames.assign(trace.top(), {});
  for (Level level = 1; level <= trace.top(); ++level) {
    for (const Lemma* lemma : trace.lemmas_at(level))
      frames[level - 1].push_back(encoding.to_signals(lemma->cube));
  }
  return finding;
}

}  // namespace kavy
