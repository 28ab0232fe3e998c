#include "formats/verilog/yosys/libraries.hpp"

#include <algorithm>
#include <filesystem>

#include "formats/verilog/file_list.hpp"
#include "formats/verilog/tokens.hpp"

namespace kavy {

Libraries::Libraries(const LoadOptions& options, Effort& effort) : effort_(effort) {
  for (const std::string& path : library_candidates(options)) {
    if (std::ranges::count(options.library_files, path) == 0) {
      file_of_module_.emplace(std::filesystem::path(path).stem(), path);
      continue;
    }
    const Input input = read_input(path, effort);
    const std::vector<Token> tokens = tokenize_verilog(input.text, effort);
    for (std::size_t i = 1; i < tokens.size(); ++i) {
      if (tokens[i - 1].text == "module") file_of_module_.emplace(tokens[i].bare(), path);
    }
  }
}

std::vector<Input> Libraries::take(const std::vector<std::string>& modules) {
  std::vector<Input> inputs;
  for (const std::string& module : modules) {
    const auto found = file_of_module_.find(module);
    if (found == file_of_module_.end() || !taken_.insert(found->second).second) continue;
    inputs.push_back(read_input(found->second, effort_));
  }
  return inputs;
}

}  // namespace kavy
