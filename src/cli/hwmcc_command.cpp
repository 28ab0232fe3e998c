#include "cli/check_run.hpp"
#include "cli/command.hpp"
#include "cli/evidence_files.hpp"
#include "cli/output_file.hpp"
#include "cli/progress_display.hpp"
#include "cli/shared_flags.hpp"
#include "cli/terminal.hpp"
#include "kavy/evidence.hpp"

namespace kavy::cli {
namespace {

class HwmccCommand final : public Command {
 public:
  std::string name() const override { return "hwmcc"; }
  std::string summary() const override {
    return "Check a model as the Hardware Model Checking Competition asks";
  }
  std::string footer() const override {
    return "Prints sat or unsat and exits with 0, or prints unknown and exits with 30.";
  }

  Flags flags() override {
    Flags flags = {
        {"MODEL", "", "An AIGER or BTOR2 file", append(request_.files)},
        {"CEX", "", "Gets the witness, for sat", store(witness_)},
        {"CERTIFICATE", "", "Gets the certificate, for unsat", store(certificate_), false, true}};
    add_verbosity_flags(flags, verbosity_);
    add_search_flags(flags, request_.options);
    add_limit_flags(flags, request_.options);
    return flags;
  }

  int run() override {
    check_writable(witness_, request_.files);
    if (!certificate_.empty()) check_writable(certificate_, request_.files);
    request_.stop_at_failure = true;
    ProgressDisplay display(verbosity_);
    const Report report = run_check(request_, display);
    const std::string answer = write_evidence(report);
    print_result(answer + '\n');
    return answer == "unknown" ? kExitUndecided : kExitSuccess;
  }

 private:
  /// Returns the answer, which counts only with its evidence.
  std::string write_evidence(const Report& report) const try {
    const WritingLimit& limit = report.writing_limit;
    const Result* const trace = first_trace(report);
    if (trace != nullptr && trace->verdict == Verdict::unsafe) {
      write_file(witness_, limit.make([own = *trace] { return witness_text(own); }));
      return "sat";
    }
    if (report.entries.empty() || report.decided < report.entries.size()) return "unknown";
    const std::vector<Result> proofs = joint_proofs(report);
    if (certificate_.empty()) return "unsat";
    if (proofs.empty()) {
      print_warning("no certificate is written: the model has only covers");
    } else {
      write_file(certificate_, limit.make([proofs, path = certificate_] {
        return certificate_for(proofs, path);
      }));
    }
    return "unsat";
  } catch (const WritingLimit::Reached& reached) {
    print_warning(reached.what());
    return "unknown";
  }

  CheckRequest request_;
  std::string witness_;
  std::string certificate_;
  Verbosity verbosity_ = Verbosity::normal;
};

}  // namespace

std::unique_ptr<Command> make_hwmcc_command() { return std::make_unique<HwmccCommand>(); }

}  // namespace kavy::cli
