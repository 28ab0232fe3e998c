#include "diagnosis/assumptions.hpp"

#include <map>

#include "formats/word_design.hpp"
#include "word/blaster.hpp"

namespace kavy {

Assumptions::Assumptions(const Design& design) {
  const BlastedModel* const circuit = blasted_model_of(design);
  const WordModel* const model = circuit != nullptr ? &word_model_of(design) : nullptr;
  const std::vector<Lit>& all = design.system().constraints;
  // The blaster puts the model's constraints in a row, after those that keep addresses apart.
  std::size_t first = 0;
  if (circuit != nullptr) {
    for (const Sort sort : circuit->spare) first += circuit->tracked_addresses.at(sort).size() - 1;
  }
  const std::size_t count = model != nullptr ? model->constraints.size() : all.size();
  std::map<std::string, std::size_t> positions;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (i < first || i >= first + count) {
      own.push_back(all[i]);
      continue;
    }
    std::string source;
    if (model != nullptr && i - first < model->constraint_sources.size())
      source = model->constraint_sources[i - first];
    if (source.empty()) source = "constraint " + std::to_string(i - first);
    const auto [entry, is_new] = positions.try_emplace(source, sources.size());
    if (is_new) {
      sources.push_back(source);
      constraints.emplace_back();
    }
    constraints[entry->second].push_back(all[i]);
  }
}

std::vector<Lit> Assumptions::held_until(int last, Unroller& unroller) const {
  std::vector<Lit> held(sources.size() + 1, kTrue);
  for (int step = 0; step <= last; ++step) {
    for (std::size_t i = 0; i < held.size(); ++i) {
      for (const Lit constraint : i < constraints.size() ? constraints[i] : own)
        held[i] = unroller.aig().make_and(held[i], unroller.at(constraint, step));
    }
  }
  return held;
}

}  // namespace kavy
