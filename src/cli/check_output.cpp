#include "cli/check_output.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "cli/output_file.hpp"
#include "cli/terminal.hpp"
#include "kavy/evidence.hpp"

namespace kavy::cli {
namespace {

void print_failure(const Report& report) {
  const Result* const trace = first_trace(report);
  if (trace == nullptr || trace->verdict != Verdict::unsafe) return;
  const std::string table = report.writing_limit.make([own = *trace] { return trace_table(own); });
  if (table.empty()) return;
  print_result("\nHow " + printable(trace->property.name) + " fails (values in hex):\n" + table +
               "\n");
}

bool is_waveform(const EvidenceFormat& format) { return format.flag == "--vcd"; }

}  // namespace

bool Destinations::takes_waveforms() const {
  const auto& formats = evidence_formats();
  return !folder.empty() || !page.empty() ||
         !evidence[std::ranges::find_if(formats, is_waveform) - formats.begin()].empty();
}

std::string Destinations::folder_index() const {
  return folder.empty() ? "" : (std::filesystem::path(folder) / "results.json").string();
}

std::vector<std::string> Destinations::files() const {
  std::vector<std::string> paths = evidence;
  paths.insert(paths.end(), {json, junit, page});
  std::erase(paths, "");
  return paths;
}

void prepare(const Destinations& destinations, const std::vector<std::string>& inputs) {
  const std::vector<std::string> files = destinations.files();
  check_distinct(files);
  if (!destinations.folder.empty()) {
    prepare_directory(destinations.folder);
    check_writable(destinations.folder_index(), inputs);
  }
  for (const std::string& file : files) check_writable(file, inputs);
}

PageSection page_section(const std::optional<Model>& model, const Report& report) {
  PageSection section{.model = model, .warnings = report.warnings, .summary = summary_line(report)};
  for (const Report::Entry& entry : report.entries) {
    section.results.push_back(entry.result);
    section.seconds.push_back(entry.seconds);
  }
  return section;
}

CheckOutput::CheckOutput(Destinations destinations, std::vector<std::string> inputs,
                         Verbosity verbosity)
    : ProgressDisplay(verbosity),
      destinations_(std::move(destinations)),
      inputs_(std::move(inputs)),
      shows_verdicts_(std::ranges::none_of(destinations_.files(), is_standard_output)),
      shows_details_(shows_verdicts_ && verbosity != Verbosity::quiet) {}

void CheckOutput::on_loaded(const Model& model, const Report& report) {
  ProgressDisplay::on_loaded(model, report);
  const std::vector<std::string>& headers = model.included_files();
  for (const std::string& file : destinations_.files()) check_is_no_input(file, headers);
  inputs_.insert(inputs_.end(), headers.begin(), headers.end());
  if (!destinations_.folder.empty()) folder_.emplace(destinations_.folder, model, report, inputs_);
  model_ = model;
  table_.emplace(report);
}

void CheckOutput::on_decided(Report::Entry& entry) {
  if (folder_) attempt([&] { folder_->keep(entry); });
  print_row(entry.result);
}

void CheckOutput::on_explained(Report::Entry& entry) {
  if (folder_) attempt([&] { folder_->keep_explanation(entry); });
  if (!first_explained_) first_explained_ = entry.result;
}

void CheckOutput::write_explanation(const std::string& path) {
  write_file(path, induction_vcd_text(*first_explained_));
  print_warning(path + " shows no failure, but why induction does not prove " +
                printable(first_explained_->property.name) +
                ": it starts in a state that is possibly unreachable");
}

void CheckOutput::print_rest(const Report& report) {
  clear_status();
  for (const Report::Entry& entry : report.entries) {
    if (entry.result.verdict == Verdict::unknown) print_row(entry.result);
  }
  if (shows_details_) attempt([&] { print_failure(report); });
}

void CheckOutput::write_evidence(const Report& report) {
  const Result* const trace = first_trace(report);
  const std::vector<Result> proofs = joint_proofs(report);
  for (std::size_t i = 0; i < evidence_formats().size(); ++i) {
    const EvidenceFormat& format = evidence_formats()[i];
    const std::string& path = destinations_.evidence[i];
    if (path.empty()) continue;
    const std::span<const Result> results =
        format.is_trace ? std::span(trace, trace != nullptr ? 1 : 0) : std::span(proofs);
    if (!results.empty()) {
      attempt(
          [&] { write_file(path, format.render_in_time(results, path, report.writing_limit)); });
    } else if (is_waveform(format) && first_explained_) {
      attempt([&] { write_explanation(path); });
    } else if (path != "-" && !path.starts_with("/dev/") && std::filesystem::exists(path)) {
      print_warning(path + " is from an earlier run: this one has nothing to write there");
    }
  }
}

void CheckOutput::write_page(const std::string& title, std::vector<PageSection> sections,
                             const WritingLimit& limit) {
  if (destinations_.page.empty()) return;
  attempt([&] {
    write_file(destinations_.page,
               limit.make([title, own = std::move(sections)] { return html_page(title, own); }));
  });
}

bool CheckOutput::finish(const Report& report) {
  print_rest(report);
  write_evidence(report);
  write_page(report.model, {page_section(model_, report)}, report.writing_limit);
  Report complete = report;
  if (ran_out_of_time_) complete.warnings.emplace_back(WritingLimit::Reached().what());
  for (const std::string& path : {destinations_.json, destinations_.folder_index()}) {
    if (!path.empty()) attempt([&] { write_file(path, to_json(complete)); });
  }
  if (!destinations_.junit.empty()) {
    attempt([&] { write_file(destinations_.junit, to_junit(report)); });
  }
  if (shows_details_ || (shows_verdicts_ && report.entries.empty())) {
    print_result(summary_line(report));
  }
  return all_written_;
}

void CheckOutput::attempt(const std::function<void()>& write) {
  try {
    write();
  } catch (const WritingLimit::Reached& limit) {
    if (!std::exchange(ran_out_of_time_, true)) print_warning(limit.what());
  } catch (const std::exception& error) {
    print_error(error.what());
    all_written_ = false;
  }
}

void CheckOutput::print_row(const Result& result) {
  if (!shows_verdicts_ || !table_) return;
  if (shows_details_ && !std::exchange(has_header_, true)) print_result(table_->header());
  print_result(table_->row(result));
}

}  // namespace kavy::cli
