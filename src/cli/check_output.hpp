#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/evidence_files.hpp"
#include "cli/progress_display.hpp"
#include "cli/result_table.hpp"
#include "kavy/page.hpp"

namespace kavy::cli {

/// Where results go. An empty path means nowhere.
struct Destinations {
  /// In the order of evidence_formats().
  std::vector<std::string> evidence = std::vector<std::string>(evidence_formats().size());
  std::string json;
  std::string junit;
  std::string folder;
  std::string page;

  std::string folder_index() const;
  std::vector<std::string> files() const;
  /// Whether a counterexample to induction would have a place.
  bool takes_waveforms() const;
};

/// Finds out before the solving what would go wrong after it.
void prepare(const Destinations& destinations, const std::vector<std::string>& inputs);

PageSection page_section(const std::optional<Model>& model, const Report& report);

/// Prints and stores results as they arrive, and the rest at the end.
class CheckOutput : public ProgressDisplay {
 public:
  CheckOutput(Destinations destinations, std::vector<std::string> inputs, Verbosity verbosity);

  void on_loaded(const Model& model, const Report& report) override;
  void on_decided(Report::Entry& entry) override;
  void on_vacuous(const Result& result) override { print_row(result); }
  void on_explained(Report::Entry& entry) override;

  /// Prints the open properties and the first failure.
  void print_rest(const Report& report);
  /// Writes the files that show one trace, or the proofs.
  void write_evidence(const Report& report);
  /// The page, if one is wanted.
  void write_page(const std::string& title, std::vector<PageSection> sections,
                  const WritingLimit& limit);
  /// All of these, the reports and the summary. False if some file could not be written.
  bool finish(const Report& report);

  /// One file that cannot be written must cost no other.
  void attempt(const std::function<void()>& write);
  bool all_written() const { return all_written_; }
  /// A run that was stopped before it had written its evidence is no success.
  int limit_status(int status) const {
    return status == kExitSuccess && ran_out_of_time_ ? kExitUndecided : status;
  }
  bool ran_out_of_time() const { return ran_out_of_time_; }
  void note_time_ran_out() { ran_out_of_time_ = true; }
  /// Empty until it is read.
  const std::optional<Model>& model() const { return model_; }
  bool shows_verdicts() const { return shows_verdicts_; }

 private:
  void print_row(const Result& result);
  void write_explanation(const std::string& path);

  Destinations destinations_;
  std::vector<std::string> inputs_;
  /// A file that goes to standard output has it to itself.
  bool shows_verdicts_;
  bool shows_details_;
  bool has_header_ = false;
  bool all_written_ = true;
  bool ran_out_of_time_ = false;
  std::optional<Model> model_;
  std::optional<ResultTable> table_;
  std::optional<EvidenceFolder> folder_;
  std::optional<Result> first_explained_;
};

}  // namespace kavy::cli
