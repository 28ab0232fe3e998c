#include "diagnosis/used_cuts.hpp"

#include <algorithm>
#include <set>

#include "diagnosis/used_inputs.hpp"
#include "formats/word_design.hpp"
#include "word/blaster.hpp"

namespace kavy {
namespace {

std::vector<const WordSignal*> cuts_in_cone(const WordModel& model, const WordProperty& property) {
  std::vector<NodeId> pending = property.signals;
  pending.insert(pending.end(), model.constraints.begin(), model.constraints.end());
  if (property.kind == PropertyKind::liveness)
    pending.insert(pending.end(), model.fairness.begin(), model.fairness.end());
  std::vector<bool> is_read(model.nodes.size());
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (id == kNoNode || is_read[id]) continue;
    is_read[id] = true;
    for (const NodeId operand : model.nodes[id].operands()) pending.push_back(operand);
    if (model.nodes[id].op != Op::state) continue;
    pending.push_back(model.state_of(id).init);
    pending.push_back(model.state_of(id).next);
  }
  const std::set<std::string_view> names(model.cut_signals.begin(), model.cut_signals.end());
  std::vector<const WordSignal*> cuts;
  for (const WordSignal& named : model.signals) {
    if (is_read[named.node] && names.contains(named.signal.name)) cuts.push_back(&named);
  }
  return cuts;
}

std::vector<Lit> bits_of(const BlastedModel& circuit, NodeId node) {
  std::vector<Lit> bits = circuit.term(node).bits;
  for (const TermId cell : circuit.term(node).cells)
    bits.insert(bits.end(), circuit.terms[cell].bits.begin(), circuit.terms[cell].bits.end());
  return bits;
}

void drop_unused(std::vector<const WordSignal*>& cuts, const BlastedModel& circuit,
                 std::size_t property, const Counterexample& run, Effort& effort) {
  const TransitionSystem& system = circuit.system;
  std::vector<Lit> avoided;
  for (const WordSignal* cut : cuts) {
    for (const Lit bit : bits_of(circuit, cut->node)) avoided.push_back(bit);
  }
  const auto used = used_inputs(system, system.properties[property].target, run, avoided, effort);
  if (!used) return;
  std::vector<bool> is_unused(system.aig.size());
  for (std::size_t i = 0; i < system.inputs.size(); ++i) {
    is_unused[system.inputs[i].var()] =
        std::ranges::none_of(used->inputs, [&](const std::vector<bool>& step) { return step[i]; });
  }
  std::erase_if(cuts, [&](const WordSignal* cut) {
    return std::ranges::all_of(bits_of(circuit, cut->node),
                               [&](Lit bit) { return is_unused[bit.var()]; });
  });
}

}  // namespace

std::vector<std::string> used_cuts(const Design& design, std::size_t property,
                                   const Counterexample& run, Effort& effort) {
  const BlastedModel* const circuit = blasted_model_of(design);
  if (circuit == nullptr || word_model_of(design).cut_signals.empty()) return {};
  const WordModel& model = word_model_of(design);
  std::vector<const WordSignal*> cuts = cuts_in_cone(model, model.properties[property]);
  // A guessed value hides what it was computed from.
  if (!cuts.empty() && !run.loop_start && circuit->guesses.empty() &&
      circuit->tracked_addresses.empty()) {
    try {
      drop_unused(cuts, *circuit, property, run, effort);
    } catch (const Interrupted&) {
      // Naming too many is safe.
    }
  }
  std::vector<std::string> names;
  for (const WordSignal* cut : cuts) names.push_back(cut->signal.name);
  return names;
}

}  // namespace kavy
