#include "formats/verilog/draft/satisfiable.hpp"

#include <unordered_map>

#include "sat/circuit_solver.hpp"
#include "word/blaster.hpp"

namespace kavy::draft {
namespace {

/// Copies the logic of one bit, with states and memory reads as inputs.
class Cone {
 public:
  explicit Cone(WordBuilder& source) : source_(source), words_(model, source.effort()) {}

  NodeId copy(NodeId id) {
    if (const auto found = copies_.find(id); found != copies_.end()) return found->second;
    const WordNode node = source_.node(id);
    if (node.op == Op::constant)
      return copies_[id] = words_.constant(node.sort.width, source_.value(id));
    if (node.op == Op::input || node.op == Op::state || node.op == Op::read)
      return copies_[id] = words_.fresh(node.sort.width);
    std::vector<NodeId> operands;
    for (const NodeId operand : node.operands()) operands.push_back(copy(operand));
    return copies_[id] = words_.remake(node, operands);
  }

  WordModel model;

 private:
  WordBuilder& source_;
  WordBuilder words_;
  std::unordered_map<NodeId, NodeId> copies_;
};

}  // namespace

bool may_hold(WordBuilder& words, NodeId bit) {
  constexpr Ticks kBudget = 50 * kTicksPerMillisecond;
  if (words.is_constant(bit)) return !words.is_zero(bit);
  Cone cone(words);
  const NodeId target = cone.copy(bit);
  cone.model.properties.push_back({"", PropertyKind::cover, {target}});
  Effort& effort = words.effort();
  const BlastedModel circuit = blast(cone.model, {}, effort);
  CircuitSolver solver(circuit.system.aig, BackendKind::light, effort);
  const Lit literal = circuit.system.properties[0].target;
  return solver.solve({&literal, 1}, effort.spent() + kBudget) != Answer::unsat;
}

}  // namespace kavy::draft
