#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "formats/input.hpp"
#include "kavy/options.hpp"

namespace kavy {

/// The files that are read only if a module in them is needed.
class Libraries {
 public:
  Libraries(const LoadOptions& options, Effort& effort);

  /// The files that hold these modules, but for those that were taken before.
  std::vector<Input> take(const std::vector<std::string>& modules);

 private:
  Effort& effort_;
  std::map<std::string, std::string> file_of_module_;
  std::set<std::string> taken_;
};

}  // namespace kavy
