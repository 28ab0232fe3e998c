#include "kavy/sources.hpp"

#include "formats/verilog/file_list.hpp"

namespace kavy {

SourceFiles source_files(const LoadOptions& options) {
  Effort effort;
  LoadOptions expanded = options;
  SimulatorOptions listed(expanded, as_written, effort);
  for (const FileList& list : options.file_lists) listed.take(list);
  SourceFiles all{library_candidates(expanded), expanded.include_directories};
  all.files.insert(all.files.end(), listed.lists.begin(), listed.lists.end());
  all.files.insert(all.files.end(), listed.sources.begin(), listed.sources.end());
  return all;
}

}  // namespace kavy
