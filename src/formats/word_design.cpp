#include "formats/word_design.hpp"

#include <fmt/core.h>

#include <new>
#include <stdexcept>
#include <utility>

#include "formats/btor2/witness.hpp"
#include "formats/verilog/sva/antecedents.hpp"
#include "formats/verilog/sva/semantics/replay.hpp"
#include "kavy/error.hpp"
#include "word/lifted_run.hpp"
#include "word/precision_text.hpp"
#include "word/replay.hpp"

namespace kavy {
namespace {

/// The lasso with its loop taken twice. Cells that the first round writes are settled after it.
Counterexample with_loop_repeated(const Counterexample& lasso) {
  Counterexample longer = lasso;
  longer.loop_start = lasso.inputs.size();
  for (std::size_t step = *lasso.loop_start; step < lasso.inputs.size(); ++step) {
    longer.inputs.push_back(lasso.inputs[step]);
  }
  return longer;
}

class WordDesign final : public Design {
 public:
  WordDesign(std::shared_ptr<const WordModel> model, Precision precision, Effort& effort)
      : model_(std::move(model)),
        precision_(std::move(precision)),
        circuit_(blast(*model_, precision_, effort)) {
    for (const WordSignal& named : model_->signals) add_signals(named);
  }

  const TransitionSystem& system() const override { return circuit_.system; }
  const std::vector<Signal>& signals() const override { return signals_; }

  const WordModel& model() const { return *model_; }
  const BlastedModel& circuit() const { return circuit_; }
  std::string top_name() const override { return model_->top_name; }

  std::string write_witness(std::size_t property, const Counterexample& run) const override {
    Effort effort;
    return write_btor2_witness(*model_, property,
                               LiftedRun(*model_, circuit_, run, effort).words());
  }

  Flaw check_witness(std::string_view text, const std::string& file,
                     Effort& effort) const override {
    const Btor2Witness witness = read_btor2_witness(*model_, text, file, effort);
    if (witness.flaw) return witness.flaw;
    for (const std::size_t property : witness.properties) {
      if (Flaw flaw = replay(*model_, property, witness.run, 0, effort)) return flaw;
    }
    return std::nullopt;
  }

  std::shared_ptr<const Counterexample> confirm(std::size_t property,
                                                std::shared_ptr<const Counterexample> run,
                                                Effort& effort) const override {
    if (auto confirmed = replay_on_words(property, *run, effort)) return confirmed;
    return run->loop_start ? replay_on_words(property, with_loop_repeated(*run), effort) : nullptr;
  }

  std::shared_ptr<const AttemptStory> replay_attempt(std::size_t property,
                                                     const Counterexample& run,
                                                     Effort& effort) const override {
    if (!model_->properties[property].attempts) return nullptr;
    return std::make_shared<AttemptStory>(sva::replay_attempt(
        *model_, model_->properties[property], LiftedRun(*model_, circuit_, run, effort).words(),
        run.loop_start, effort));
  }

  bool has_antecedent(std::size_t property) const override {
    return sva::has_antecedent(model_->properties[property]);
  }

  std::shared_ptr<const Design> antecedents_as_covers(std::span<const std::size_t> properties,
                                                      Effort& effort) const override {
    return make_word_design(sva::with_antecedents_as_covers(*model_, properties, effort),
                            model_->top_name, effort);
  }

  std::shared_ptr<const Design> refine(std::size_t property, const Counterexample& run,
                                       Effort& effort) const override {
    return with(LiftedRun(*model_, circuit_, run, effort).refine(property, precision_), effort);
  }

  std::string refinement() const override { return write_precision(precision_); }

  std::shared_ptr<const Design> with_refinement(std::string_view text,
                                                Effort& effort) const override {
    return with(read_precision(*model_, text), effort);
  }

 private:
  std::shared_ptr<const Design> with(std::optional<Precision> precision, Effort& effort) const {
    try {
      return precision ? std::make_shared<WordDesign>(model_, std::move(*precision), effort)
                       : nullptr;
    } catch (const std::length_error&) {
      throw std::bad_alloc();
    }
  }

  std::shared_ptr<const Counterexample> replay_on_words(std::size_t property,
                                                        const Counterexample& run,
                                                        Effort& effort) const {
    LiftedRun lifted(*model_, circuit_, run, effort);
    const Flaw flaw = replay(*model_, property, lifted.words(), run.inputs.size() - 1, effort);
    if (!flaw) return std::make_shared<Counterexample>(lifted.with_true_guesses());
    if (circuit_.guesses.empty() && circuit_.tracked_addresses.empty()) {
      throw std::logic_error("a trace of the bits is no trace of the words: " + *flaw);
    }
    return nullptr;
  }

  void add_signals(const WordSignal& named) {
    const Term& term = circuit_.term(named.node);
    const Sort sort = model_->sort(named.node);
    if (!sort.is_array()) signals_.emplace_back(named.signal).bits = term.bits;
    if (!sort.is_array() || circuit_.tracked_addresses.contains(sort)) return;
    const std::size_t count = named.cell_count != 0 ? named.cell_count : term.cells.size();
    for (std::size_t i = 0; i < count; ++i) {
      Signal& cell = signals_.emplace_back(named.signal);
      cell.name += fmt::format("[{}]", named.first_cell + static_cast<std::int64_t>(i));
      cell.bits = circuit_.terms[term.cells[i]].bits;
    }
  }

  std::shared_ptr<const WordModel> model_;
  Precision precision_;
  BlastedModel circuit_;
  std::vector<Signal> signals_;
};

}  // namespace

std::unique_ptr<Design> make_word_design(WordModel model, const std::string& file, Effort& effort) {
  try {
    return std::make_unique<WordDesign>(std::make_shared<const WordModel>(std::move(model)),
                                        Precision(), effort);
  } catch (const std::length_error& error) {
    throw InputError(fmt::format("{}: {}", file, error.what()));
  }
}

const WordModel& word_model_of(const Design& design) {
  return dynamic_cast<const WordDesign&>(design).model();
}

const BlastedModel* blasted_model_of(const Design& design) {
  const auto* const words = dynamic_cast<const WordDesign*>(&design);
  return words != nullptr ? &words->circuit() : nullptr;
}

}  // namespace kavy
