#include "formats/load.hpp"

#include <algorithm>

#include "formats/aiger/aiger.hpp"
#include "formats/btor2/btor2.hpp"
#include "formats/verilog/file_list.hpp"
#include "formats/verilog/verilog.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

/// Verilog has no mark of its own, so it is whatever is neither of the others.
ModelFormat format_of(const Input& input) {
  if (is_aiger(input.text)) return ModelFormat::aiger;
  const std::string_view word = first_word(input.text);
  const bool btor2 = !word.empty() && (word[0] == ';' || (word[0] >= '0' && word[0] <= '9'));
  return btor2 ? ModelFormat::btor2 : ModelFormat::verilog;
}

bool may_hold_a_module(const Input& input) {
  return input.text.find("module") != std::string::npos ||
         input.text.find("`include") != std::string::npos;
}

[[noreturn]] void refuse_unknown_format(const Input& input) {
  const std::string_view word = first_word(input.text);
  if (word.empty()) throw InputError(input.name + ": the file is empty");
  throw InputError(input.name + ":1: not AIGER, BTOR2 or Verilog with a module; it starts with " +
                   quote(word) + (input.name.ends_with(".f") ? ". Give a file list with -f" : ""));
}

bool has_verilog_options(const LoadOptions& options) {
  return !options.top.empty() || !options.defines.empty() || !options.include_directories.empty() ||
         !options.parameters.empty() || !options.resets.empty() || !options.undefines.empty() ||
         !options.cuts.empty() || !options.black_boxes.empty();
}

/// Reads the sources in the lists too, each list at its place among `named`.
LoadedDesign load_with_lists(const std::vector<Input>& named, const LoadOptions& options,
                             std::optional<std::size_t> memory_megabytes, Effort& effort) {
  LoadOptions expanded = options;
  expanded.file_lists.clear();
  SimulatorOptions listed(expanded, as_written, effort);
  for (const Input& input : named) listed.leave_out(input.name);
  std::vector<Input> inputs;
  std::size_t next = 0;
  for (const FileList& list : options.file_lists) {
    while (next < std::min(list.sources_before, named.size())) inputs.push_back(named[next++]);
    const std::size_t known = listed.sources.size();
    listed.take(list);
    for (const std::string& path : std::span(listed.sources).subspan(known)) {
      inputs.push_back(read_input(path, effort));
    }
  }
  while (next < named.size()) inputs.push_back(named[next++]);
  if (inputs.empty()) throw InputError(listed.lists.front() + ": the list names no source");
  LoadedDesign loaded = load_design(inputs, expanded, memory_megabytes, effort);
  for (const auto* paths : {&listed.lists, &listed.sources}) {
    loaded.included_files.insert(loaded.included_files.end(), paths->begin(), paths->end());
  }
  return loaded;
}

}  // namespace

LoadedDesign load_design(const std::vector<Input>& inputs, const LoadOptions& options,
                         std::optional<std::size_t> memory_megabytes, Effort& effort) {
  if (!options.file_lists.empty())
    return load_with_lists(inputs, options, memory_megabytes, effort);
  if (inputs.empty()) throw std::invalid_argument("no file to load");
  for (const Input& input : inputs) {
    if (input.name.ends_with(".sby")) {
      throw InputError(input.name + ": a SymbiYosys project is no source; check it alone, by task");
    }
    if (inputs.size() == 1 || format_of(input) == ModelFormat::verilog) continue;
    throw InputError(input.name + ": only Verilog comes in several files; check this one alone");
  }
  const Input& first = inputs.front();
  LoadedDesign loaded = {nullptr, format_of(first), {}};
  switch (loaded.format) {
    case ModelFormat::aiger:
      loaded.design = make_aiger_design(read_aiger(first, effort));
      break;
    case ModelFormat::btor2:
      loaded.design = read_btor2(first, effort);
      break;
    case ModelFormat::verilog:
      for (const Input& input : inputs) refuse_nul_byte(input.name, input.text);
      if (std::ranges::none_of(inputs, may_hold_a_module)) refuse_unknown_format(first);
      loaded = read_verilog(inputs, options, memory_megabytes, effort);
      require_property(loaded, inputs, effort);
      return loaded;
  }
  if (has_verilog_options(options)) {
    loaded.warnings.push_back(first.name +
                              " is not Verilog, so the Verilog options have no effect");
  }
  return loaded;
}

}  // namespace kavy
