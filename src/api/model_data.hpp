#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/load.hpp"
#include "kavy/check.hpp"
#include "kavy/model.hpp"
#include "search/decide.hpp"

// What the public API keeps hidden.

namespace kavy {

struct Model::Data {
  std::string name;
  LoadedDesign loaded;
  std::vector<PropertyInfo> properties;
};

struct Evidence {
  /// The design whose system `outcome` is about.
  std::shared_ptr<const Design> design;
  Outcome outcome;
};

Model make_model(std::string name, LoadedDesign loaded);

std::vector<std::size_t> indices_of(const std::vector<PropertyInfo>& properties);

}  // namespace kavy
