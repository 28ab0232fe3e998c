#include "kavy/builder.hpp"

#include <stdexcept>
#include <unordered_map>

#include "api/model_data.hpp"
#include "formats/aiger/aiger.hpp"

namespace kavy {

struct ModelBuilder::State {
  std::string name;
  Aiger aiger;
  std::unordered_map<std::uint32_t, std::size_t> latch_positions;

  TransitionSystem& system() { return aiger.system; }
  Aig& aig() { return aiger.system.aig; }

  Lit lit(Bit bit) {
    const Lit result = Lit::from_code(bit.code_);
    if (result.var() >= aig().size()) throw std::invalid_argument("the bit is of another builder");
    return result;
  }
};

ModelBuilder::ModelBuilder(std::string name) : state_(std::make_unique<State>()) {
  state_->name = std::move(name);
}

ModelBuilder::~ModelBuilder() = default;

Bit ModelBuilder::input(const std::string& name) {
  if (!name.empty()) state_->aiger.symbols.inputs[state_->system().inputs.size()] = name;
  return Bit(state_->system().add_input().code());
}

Bit ModelBuilder::latch(const std::string& name, std::optional<bool> initial) {
  TransitionSystem& system = state_->system();
  const std::size_t position = system.latches.size();
  const Lit current = initial ? system.add_latch(kFalse ^ *initial) : system.add_free_latch();
  if (!name.empty()) state_->aiger.symbols.latches[position] = name;
  state_->latch_positions[current.code()] = position;
  return Bit(current.code());
}

void ModelBuilder::set_next(Bit latch, Bit next) {
  const auto found = state_->latch_positions.find(latch.code_);
  if (found == state_->latch_positions.end()) throw std::invalid_argument("the bit is no latch");
  state_->system().latches[found->second].next = state_->lit(next);
}

Bit ModelBuilder::make_and(Bit a, Bit b) {
  return Bit(state_->aig().make_and(state_->lit(a), state_->lit(b)).code());
}

Bit ModelBuilder::make_or(Bit a, Bit b) { return !make_and(!a, !b); }

Bit ModelBuilder::make_xor(Bit a, Bit b) { return make_ite(a, !b, b); }

Bit ModelBuilder::make_ite(Bit condition, Bit then, Bit otherwise) {
  State& state = *state_;
  return Bit(
      state.aig().make_ite(state.lit(condition), state.lit(then), state.lit(otherwise)).code());
}

void ModelBuilder::assume(Bit condition) {
  state_->system().constraints.push_back(state_->lit(condition));
}

void ModelBuilder::assume_fair(Bit condition) {
  state_->system().fairness.push_back(state_->lit(condition));
}

void ModelBuilder::assert_always(const std::string& name, Bit condition) {
  state_->system().properties.push_back({name, PropertyKind::safety, ~state_->lit(condition)});
}

void ModelBuilder::assert_recurs(const std::string& name, Bit condition) {
  // A failing run picks a step, and from there on never sees the condition again.
  const Bit waiting = latch("");
  const Bit missed = latch("");
  const Bit picked = make_or(waiting, input(""));
  set_next(waiting, picked);
  set_next(missed, make_or(missed, make_and(picked, condition)));
  state_->system().properties.push_back(
      {name, PropertyKind::liveness, kFalse, {state_->lit(make_and(waiting, !missed))}});
}

void ModelBuilder::cover(const std::string& name, Bit condition) {
  state_->system().properties.push_back({name, PropertyKind::cover, state_->lit(condition)});
}

Model ModelBuilder::build() const {
  return make_model(state_->name, {make_aiger_design(state_->aiger), ModelFormat::aiger, {}});
}

}  // namespace kavy
