#include <algorithm>

#include "api/model_data.hpp"
#include "formats/aiger/aiger.hpp"
#include "kavy/error.hpp"
#include "kavy/evidence.hpp"

namespace kavy {
namespace {

/// Covers are meant to be reached, so beside assertions they count only if they are named.
std::vector<std::size_t> certified_properties(const Model& model, const Options& options) {
  std::vector<PropertyInfo> properties = model.select(options.properties);
  const auto is_cover = [](const PropertyInfo& each) { return each.kind == PropertyKind::cover; };
  if (options.properties.empty() && !std::ranges::all_of(properties, is_cover)) {
    std::erase_if(properties, is_cover);
  }
  const auto live = std::ranges::find(properties, PropertyKind::liveness, &PropertyInfo::kind);
  if (live != properties.end()) {
    throw InputError(model.name() +
                     ": a certificate cannot be checked for the liveness property '" + live->name +
                     "'; select the safety properties");
  }
  return indices_of(properties);
}

Flaw check_certificate_file(const Model& model, const Input& input, const Options& options,
                            Effort& effort) {
  const std::vector<std::size_t> properties = certified_properties(model, options);
  std::shared_ptr<const Design> design = model.data().loaded.design;
  const std::string_view refinement = refinement_of_certificate(input.text);
  if (!refinement.empty() && model.format() != ModelFormat::aiger)
    design = design->with_refinement(refinement, effort);
  if (!design) return "the certificate is about a circuit that cannot be made from this model";
  return check_certificate(design->system(), properties,
                           read_certificate(input, design->system(), effort), effort);
}

}  // namespace

Verification verify(const Model& model, const std::string& file, const Options& options) {
  const Design& design = *model.data().loaded.design;
  Verification verification;
  run_within_limits(options, [&](Effort& effort) {
    const Input input = read_input(file, effort);
    if (first_word(input.text).empty()) throw InputError(input.name + ": the file is empty");
    Flaw flaw;
    if (is_aiger(input.text)) {
      verification.kind = Verification::Kind::certificate;
      flaw = check_certificate_file(model, input, options, effort);
    } else {
      flaw = design.check_witness(input.text, input.name, effort);
    }
    verification.flaw = flaw.value_or("");
  });
  return verification;
}

}  // namespace kavy
