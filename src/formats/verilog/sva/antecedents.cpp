#include "formats/verilog/sva/antecedents.hpp"

#include <utility>
#include <vector>

#include "formats/verilog/sva/compile.hpp"
#include "formats/verilog/sva/triggers.hpp"

namespace kavy::sva {

bool has_antecedent(const WordProperty& property) {
  return property.attempts && property.attempts->directive == Directive::assertion &&
         trigger_of(property.attempts->property, kNoNode);
}

WordModel with_antecedents_as_covers(WordModel model, std::span<const std::size_t> properties,
                                     Effort& effort) {
  const std::vector<WordProperty> assertions = std::exchange(model.properties, {});
  WordBuilder words(model, effort);
  for (const std::size_t property : properties) {
    Attempts attempts = *assertions[property].attempts;
    attempts.directive = Directive::cover;
    attempts.property = trigger_of(attempts.property, words.bit(true)).value();
    model.properties.push_back(compile(std::move(attempts), words).value());
    model.properties.back().name = assertions[property].name;
  }
  return model;
}

}  // namespace kavy::sva
