#include "cli/check_output.hpp"
#include "cli/command.hpp"
#include "cli/project/project_run.hpp"
#include "cli/shared_flags.hpp"

namespace kavy::cli {
namespace {

class CheckCommand final : public Command {
 public:
  std::string name() const override { return "check"; }
  std::string summary() const override { return "Prove or refute the properties of a model"; }
  std::string footer() const override {
    return "Exit status: 0 all hold and all covers are reached, 10 one fails, 30 none fails but "
           "one\n"
           "is undecided, 1 bad input or a fault, 2 wrong usage. For a .sby file, 0 and 10 tell\n"
           "whether all tasks end as they expect.";
  }

  Flags flags() override {
    Flags flags = {{"MODEL", "",
                    "An AIGER, BTOR2 or .sby file, or Verilog sources; - is standard input",
                    append(request_.files), true, true}};
    add_verbosity_flags(flags, verbosity_);
    add_search_flags(flags, request_.options);
    add_cache_flags(flags, request_.options);
    add_limit_flags(flags, request_.options);
    const auto add_output = [&](const std::string& name, const char* value_name,
                                const std::string& help, std::string& path) {
      flags.push_back({name, value_name, help, store(path), false, false, "Output"});
    };
    for (std::size_t i = 0; i < evidence_formats().size(); ++i) {
      const EvidenceFormat& format = evidence_formats()[i];
      add_output(format.flag, "FILE", format.help, destinations_.evidence[i]);
    }
    add_output("--out", "DIR", "All of the above, for every property", destinations_.folder);
    add_output("--json", "FILE", "The results as JSON; - is standard output", destinations_.json);
    add_output("--junit", "FILE", "A JUnit test case per property", destinations_.junit);
    add_output("--html", "FILE", "One page with the results, waveforms and sources",
               destinations_.page);
    add_load_flags(flags, request_.load, request_.files);
    add_task_flags(flags, tasks_);
    return flags;
  }

  int run() override {
    if (request_.files.empty() && request_.load.file_lists.empty())
      throw UsageError("MODEL is required");
    if (is_project(request_.files)) return run_project(request_, tasks_, destinations_, verbosity_);
    if (tasks_.is_given()) throw UsageError("only a .sby file has tasks");
    prepare(destinations_, request_.files);
    request_.options.explain_undecided = destinations_.takes_waveforms();
    CheckOutput output(destinations_, request_.files, verbosity_);
    const Report report = run_check(request_, output);
    return output.finish(report) ? output.limit_status(exit_status(report)) : kExitError;
  }

 private:
  CheckRequest request_;
  TaskChoice tasks_;
  Destinations destinations_;
  Verbosity verbosity_ = Verbosity::normal;
};

}  // namespace

std::unique_ptr<Command> make_check_command() { return std::make_unique<CheckCommand>(); }

}  // namespace kavy::cli
