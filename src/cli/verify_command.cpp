#include <fmt/core.h>

#include "cli/command.hpp"
#include "cli/project/project_run.hpp"
#include "cli/shared_flags.hpp"
#include "cli/terminal.hpp"
#include "cli/watchdog.hpp"
#include "kavy/error.hpp"
#include "kavy/evidence.hpp"
#include "kavy/sources.hpp"

namespace kavy::cli {
namespace {

/// Sources that only Yosys accepts may have evidence from a time when it was the only reader.
Model load_for_evidence(const std::vector<std::string>& files, LoadOptions load,
                        const Watchdog::Link& link) {
  try {
    return Model::load(files, load, link.options());
  } catch (const InputError& refusal) {
    if (load.reader != Reader::automatic || !has_reader(Reader::slang)) throw;
    load.reader = Reader::yosys;
    try {
      Model model = Model::load(files, load, link.options());
      link.post([cause = std::string(refusal.what())] {
        print_warning("reading the sources with Yosys, since slang refuses them: " + cause);
      });
      return model;
    } catch (const InputError&) {
      throw refusal;
    }
  }
}

class VerifyCommand final : public Command {
 public:
  std::string name() const override { return "verify"; }
  std::string summary() const override { return "Check a witness or certificate from any tool"; }
  std::string footer() const override {
    return "Exit status: 0 valid, 10 invalid, 30 a limit was reached, 1 bad input, 2 wrong usage.";
  }

  Flags flags() override {
    Flags flags = {{"FILE", "", "MODEL EVIDENCE: the model's file or files, then the evidence",
                    append(files_), true},
                   {"--property", "NAME", "The certificate need prove only this; repeatable",
                    append(options_.properties), true}};
    add_limit_flags(flags, options_);
    add_load_flags(flags, load_, files_);
    flags.push_back(task_flag(tasks_));
    return flags;
  }

  int run() override {
    if (files_.size() < 2 && load_.file_lists.empty())
      throw UsageError("verify needs a MODEL and its EVIDENCE");
    Verification verification;
    const auto work = [files = files_, tasks = tasks_, load = load_,
                       &verification](const Watchdog::Link& link) {
      const std::vector<std::string> sources(files.begin(), files.end() - 1);
      if (!tasks.empty() && !is_project(sources)) throw UsageError("only a .sby file has tasks");
      const Model model =
          is_project(sources)
              ? only_task(sources[0], tasks, link.options()).load(load, link.options())
              : load_for_evidence(sources, load, link);
      for (const std::string& text : model.warnings()) link.post([text] { print_warning(text); });
      link.post([&verification, answer = verify(model, files.back(), link.options())] {
        verification = answer;
      });
    };
    if (const auto reason = Watchdog(options_).run(work, [] { return false; })) {
      print_result(fmt::format("{} ({})\n", paint("unknown", Colour::yellow), *reason));
      return kExitUndecided;
    }
    for (const std::string& warning : verification.warnings) print_warning(warning);
    const char* kind = verification.kind == Verification::Kind::witness ? "witness" : "certificate";
    if (verification.valid()) {
      print_result(fmt::format("{} {}\n", paint("valid", Colour::green), kind));
      return kExitSuccess;
    }
    print_result(fmt::format("{} {}: {}\n", paint("invalid", Colour::red), kind,
                             printable(verification.flaw)));
    return kExitFailed;
  }

 private:
  std::vector<std::string> files_;
  std::vector<std::string> tasks_;
  LoadOptions load_;
  Options options_;
};

}  // namespace

std::unique_ptr<Command> make_verify_command() { return std::make_unique<VerifyCommand>(); }

}  // namespace kavy::cli
