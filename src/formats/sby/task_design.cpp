#include "formats/sby/task_design.hpp"

#include <algorithm>
#include <stdexcept>

#include "formats/sby/script.hpp"
#include "formats/verilog/file_list.hpp"
#include "formats/verilog/verilog.hpp"
#include "formats/word_design.hpp"
#include "kavy/error.hpp"
#include "kavy/sources.hpp"

namespace kavy::sby {
namespace {

using Action = FormalEdit::Action;

/// What SymbiYosys does to a design after the script.
void keep_what_mode_checks(const Task& task, WordModel& model, Effort& effort) {
  std::set<Statement> removed = {Statement::assertion, Statement::cover, Statement::live,
                                 Statement::fair};
  if (task.mode == TaskMode::live) {
    apply({Action::assert_to_assume, {Statement::assertion}}, model, effort);
    removed = {Statement::cover};
  } else if (task.mode != TaskMode::prep) {
    removed.erase(task.mode == TaskMode::cover ? Statement::cover : Statement::assertion);
  }
  apply({Action::remove, removed}, model, effort);
  if (task.skip == 0 || task.mode == TaskMode::live) return;

  // Where the window cannot do the skipping, the properties must.
  const std::set<Statement> checks = {Statement::assertion, Statement::cover};
  if (!task.is_bounded()) apply({Action::skip, checks, task.skip - 1}, model, effort);
  if (!task.is_bounded() || std::ranges::any_of(model.properties, &WordProperty::clocked)) {
    apply({.action = Action::skip,
           .statements = checks,
           .skipped_steps = task.skip,
           .only_unclocked = true},
          model, effort);
  }
}

/// What the standard forbids has no meaning but the one that Yosys gives it.
LoadedDesign read_sources(const Script& script, std::optional<std::size_t> memory_megabytes,
                          Effort& effort) {
  LoadOptions options = script.options;
  if (options.reader == Reader::automatic && has_reader(Reader::slang))
    options.reader = Reader::slang;
  try {
    return read_verilog(script.inputs, options, memory_megabytes, effort);
  } catch (const NonstandardVerilog& refusal) {
    if (!script.is_for_yosys || script.options.reader != Reader::automatic) throw;
    options.reader = Reader::yosys;
    return read_despite(
        refusal, [&] { return read_verilog(script.inputs, options, memory_megabytes, effort); });
  }
}

LoadedDesign finish(const LoadedDesign& read, const Task& task, const Script& script,
                    const WorkFolder& folder, Effort& effort) {
  WordModel model = word_model_of(*read.design);
  for (const FormalEdit& edit : script.edits) apply(edit, model, effort);
  keep_what_mode_checks(task, model, effort);
  for (WordProperty& property : model.properties)
    property.source = folder.restore_names(property.source);
  for (auto* sources : {&model.constraint_sources, &model.fairness_sources}) {
    for (std::string& source : *sources) source = folder.restore_names(source);
  }

  LoadedDesign loaded{make_word_design(std::move(model), task.project, effort),
                      read.format,
                      {},
                      folder.originals()};
  for (const auto* warnings : {&script.warnings, &read.warnings}) {
    for (const std::string& warning : *warnings)
      loaded.warnings.push_back(folder.restore_names(warning));
  }
  for (const auto* paths : {&script.files, &read.included_files}) {
    std::ranges::copy_if(*paths, std::back_inserter(loaded.included_files),
                         [&](const std::string& path) { return !folder.holds(path); });
  }
  return loaded;
}

/// Gives `use` the script while its files are in place. No message names that place.
template <typename Use>
auto with_script(const Task& task, const LoadOptions& options, Effort& effort, Use use) {
  const WorkFolder folder(task, effort);
  try {
    return use(follow_script(task, folder, options, effort), folder);
  } catch (const InputError& error) {
    throw InputError(folder.restore_names(error.what()));
  }
}

}  // namespace

LoadedDesign load_task(const Task& task, const LoadOptions& options,
                       std::optional<std::size_t> memory_megabytes, Effort& effort) {
  if (!options.file_lists.empty()) {
    throw std::invalid_argument(
        "a SymbiYosys project names its own sources, and takes no file list");
  }
  return with_script(task, options, effort, [&](const Script& script, const WorkFolder& folder) {
    return finish(read_sources(script, memory_megabytes, effort), task, script, folder, effort);
  });
}

SourceFiles source_files(const Task& task, Effort& effort) {
  return with_script(task, {}, effort, [&](const Script& script, const WorkFolder& folder) {
    SourceFiles all{library_candidates(script.options), script.options.include_directories};
    all.files.insert(all.files.end(), script.files.begin(), script.files.end());
    all.files.insert(all.files.end(), folder.originals().begin(), folder.originals().end());
    for (auto* paths : {&all.files, &all.include_directories}) {
      std::erase_if(*paths, [&](const std::string& path) { return folder.holds(path); });
    }
    std::ranges::sort(all.files);
    return all;
  });
}

/// SymbiYosys sees a clocked check a step after the cycle that it samples, unless the script says
/// `chformal -early`. With both kinds, the window has the steps of either.
Window window_of(const Task& task, const Design& design) {
  const std::vector<WordProperty>& properties = word_model_of(design).properties;
  const int some_late = std::ranges::any_of(properties, &WordProperty::clocked) ? 1 : 0;
  const int all_late = std::ranges::all_of(properties, &WordProperty::clocked) ? some_late : 0;
  return {std::max(task.skip - some_late, 0), std::max(task.depth - 1 - all_late, 0)};
}

}  // namespace kavy::sby
