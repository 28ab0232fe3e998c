#include "kavy/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "api/model_data.hpp"
#include "api/source_texts.hpp"
#include "formats/aiger/aiger.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

[[noreturn]] void refuse_unknown_property(const Model& model, const std::string& name) {
  constexpr std::size_t kMostListed = 10;
  const std::vector<PropertyInfo>& properties = model.properties();
  std::string known;
  for (std::size_t i = 0; i < std::min(kMostListed, properties.size()); ++i) {
    known += (i == 0 ? "" : ", ") + properties[i].name;
  }
  if (properties.size() > kMostListed) {
    known += fmt::format(" and {} more", properties.size() - kMostListed);
  }
  throw InputError(
      fmt::format("{}: no property is named '{}'; it has {}", model.name(), name, known));
}

/// Properties that share a name become NAME#1, NAME#2, ...
void make_names_unique(std::vector<PropertyInfo>& properties) {
  struct Use {
    std::size_t count = 0;
    std::size_t last_number = 0;
  };
  std::unordered_map<std::string, Use> uses;
  for (const PropertyInfo& property : properties) ++uses[property.name].count;
  for (PropertyInfo& property : properties) {
    Use& use = uses.at(property.name);
    if (use.count == 1) continue;
    const std::string shared = property.name;
    while (uses.contains(property.name))
      property.name = fmt::format("{}#{}", shared, ++use.last_number);
  }
}

}  // namespace

Model make_model(std::string name, LoadedDesign loaded, std::vector<Input> sources) {
  std::erase_if(sources, [&](const Input& input) {
    return loaded.format == ModelFormat::aiger || input.text.size() > kLargestShownSource;
  });
  std::vector<PropertyInfo> properties;
  for (const Property& property : loaded.design->system().properties) {
    properties.push_back({properties.size(), property.name, property.kind, property.source});
  }
  make_names_unique(properties);
  return Model(std::make_shared<const Model::Data>(
      Model::Data{std::move(name), std::move(loaded), std::move(properties), std::move(sources)}));
}

std::vector<std::size_t> indices_of(const std::vector<PropertyInfo>& properties) {
  std::vector<std::size_t> indices;
  indices.reserve(properties.size());
  for (const PropertyInfo& property : properties) indices.push_back(property.index);
  return indices;
}

Model::Model(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Model Model::load(const std::vector<std::string>& files, const LoadOptions& options,
                  const Options& limits) {
  std::vector<Input> inputs;
  LoadedDesign loaded;
  run_within_limits(limits, [&](Effort& effort) {
    for (const std::string& file : files) inputs.push_back(read_input(file, effort));
    loaded = load_design(inputs, options, limits.memory_megabytes, effort);
  });
  std::string name = inputs.empty() ? options.file_lists.front().path : inputs.front().name;
  return make_model(std::move(name), std::move(loaded), std::move(inputs));
}

Model Model::parse(std::string content, const std::string& name, const LoadOptions& options,
                   const Options& limits) {
  std::vector<Input> inputs;
  LoadedDesign loaded;
  run_within_limits(limits, [&](Effort& effort) {
    inputs.push_back(decode_input(name, std::move(content), effort));
    loaded = load_design(inputs, options, limits.memory_megabytes, effort);
  });
  return make_model(name, std::move(loaded), std::move(inputs));
}

const std::string& Model::name() const { return data_->name; }
ModelFormat Model::format() const { return data_->loaded.format; }
const std::vector<PropertyInfo>& Model::properties() const { return data_->properties; }
const std::vector<std::string>& Model::warnings() const { return data_->loaded.warnings; }
const std::vector<std::string>& Model::included_files() const {
  return data_->loaded.included_files;
}

ModelSize Model::size() const {
  const TransitionSystem& system = data_->loaded.design->system();
  return {system.inputs.size(), system.latches.size(), system.aig.gate_count()};
}

std::vector<PropertyInfo> Model::select(const std::vector<std::string>& names) const {
  if (properties().empty()) throw InputError(name() + ": the design has no property to check");
  if (names.empty()) return properties();

  const std::set<std::string> wanted(names.begin(), names.end());
  std::set<std::string> by_position = wanted;
  const TransitionSystem& system = data_->loaded.design->system();
  for (const PropertyInfo& property : properties()) by_position.erase(property.name);
  for (const Property& property : system.properties) by_position.erase(property.name);
  const std::vector<std::string> ids = aiger_property_ids(system);
  std::vector<PropertyInfo> selected;
  for (const PropertyInfo& property : properties()) {
    if (by_position.erase(ids[property.index]) > 0 || wanted.contains(property.name) ||
        wanted.contains(system.properties[property.index].name)) {
      selected.push_back(property);
    }
  }
  if (!by_position.empty()) refuse_unknown_property(*this, *by_position.begin());
  return selected;
}

}  // namespace kavy
