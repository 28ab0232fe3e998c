#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <optional>

#include "cli/check_run.hpp"
#include "cli/command.hpp"
#include "cli/shared_flags.hpp"
#include "cli/terminal.hpp"
#include "kavy/evidence.hpp"

namespace kavy::cli {
namespace {

/// Notes the model's format, and keeps the status line out of what SymbiYosys parses.
class SbyListener final : public CheckListener {
 public:
  void on_loaded(const Model& model, const Report& /*report*/) override { format = model.format(); }
  void on_warning(const std::string& warning) override { print_warning(warning); }

  ModelFormat format = ModelFormat::aiger;
};

/// SymbiYosys drops empty lines, so a model without latches or inputs gets a "0" on theirs.
std::string without_empty_lines(std::string witness) {
  for (std::size_t at = 0; (at = witness.find("\n\n", at)) != std::string::npos;)
    witness.insert(++at, "0");
  return witness;
}

class SbyCommand final : public Command {
 public:
  std::string name() const override { return "sby"; }
  std::string summary() const override { return "Stand in for a solver that SymbiYosys calls"; }
  std::string footer() const override {
    return "Takes the arguments of avy, rIC3, suprove, aigbmc, btormc and pono, and answers as "
           "they\n"
           "do. For example, with the engine \"aiger rIC3\": sby --rIC3 'kavy sby' design.sby";
  }

  Flags flags() override {
    Flags flags = {
        {"MODEL", "", "The AIGER or BTOR2 file that SymbiYosys wrote", append(request_.files)}};
    add_search_flags(flags, request_.options);
    add_limit_flags(flags, request_.options);
    return flags;
  }

  bool take_raw_arguments(const std::vector<std::string>& arguments) override {
    if (arguments.empty() || arguments.back() == "--help" || arguments.back() == "-h") return false;
    Flags known = flags();
    for (Flag& flag : solver_flags()) known.push_back(std::move(flag));
    for (std::size_t i = 0; i + 1 < arguments.size(); ++i) i += take_argument(known, arguments, i);
    request_.files = {arguments.back()};
    return true;
  }

  int run() override {
    Options& options = request_.options;
    if (options.max_depth && options.engine == Engine::automatic) options.engine = Engine::bmc;
    if (options.max_depth) options.skipped_steps = static_cast<int>(first_step_);
    request_.stop_at_failure = !wants_all_traces_;
    request_.may_lack_properties = true;
    SbyListener listener;
    const Report report = run_check(request_, listener);
    listener.format == ModelFormat::aiger ? answer_for_aiger(report) : answer_for_btor2(report);
    return kExitSuccess;
  }

 private:
  void set_bound(const std::string& text) {
    request_.options.max_depth = static_cast<int>(parse_integer(text, 0, INT_MAX));
  }

  Flags solver_flags() {
    const auto ignore = [](const std::string&) {};
    const auto bound = [this](const std::string& text) { set_bound(text); };
    return {{"--witness", "", "", ignore},
            {"+simple_liveness", "", "", ignore},
            {"--cex", "FILE", "", ignore},
            {"-e", "ENGINE", "", ignore},
            {"-v", "LEVEL", "", ignore},
            {"--bmc-max-k", "N", "", bound},
            {"-kmax", "N", "", bound},
            {"-k", "N", "",
             [this](const std::string& text) { set_bound(text), speaks_as_pono_ = true; }},
            {"-kmin", "N", "",
             [this](const std::string& text) { first_step_ = parse_integer(text, 0, INT_MAX); }},
            {"--stop-first", "0|1", "",
             [this](const std::string& text) { wants_all_traces_ = text == "0"; }}};
  }

  /// Returns how many of the following arguments it took as well.
  std::size_t take_argument(const Flags& known, const std::vector<std::string>& arguments,
                            std::size_t position) {
    const std::string& argument = arguments[position];
    if (argument.find_first_not_of("0123456789") == std::string::npos) {
      set_bound(argument);  // As aigbmc takes it.
      return 0;
    }
    const std::size_t equals = argument.find('=');
    const auto flag = std::ranges::find(known, argument.substr(0, equals), &Flag::names);
    if (flag == known.end() || flag == known.begin())
      throw UsageError("'" + argument + "' is not an option of kavy sby");
    if (flag->value_name.empty() || equals != std::string::npos) {
      flag->set(equals == std::string::npos ? "" : argument.substr(equals + 1));
      return 0;
    }
    if (position + 2 >= arguments.size())
      throw UsageError(argument + " needs a value before the model");
    flag->set(arguments[position + 1]);
    return 1;
  }

  /// Why some property is open although the bound, if any, is not reached.
  static std::optional<std::string> reason_to_doubt(const Report& report) {
    if (!report.reason.empty()) return report.reason;
    for (const Report::Entry& entry : report.entries) {
      const Result& result = entry.result;
      if (result.verdict == Verdict::unknown && result.reason != "max-depth") return result.reason;
    }
    return std::nullopt;
  }

  /// In its bounded modes SymbiYosys reads "no trace" as a pass, so an early end is an error.
  static void require_finished(const Report& report) {
    if (const auto reason = reason_to_doubt(report))
      throw std::runtime_error("no answer: " + *reason);
  }

  void answer_for_aiger(const Report& report) const {
    if (const Result* trace = first_trace(report))
      return print_result(without_empty_lines(witness_text(*trace)));
    if (request_.options.max_depth) require_finished(report);
    const bool proved = report.reason.empty() && report.decided == report.entries.size();
    print_result(proved ? "0\nb0\n.\n" : "2\nb0\n.\n");
  }

  void answer_for_btor2(const Report& report) const {
    print_result(fmt::format("[kavy] calling BMC on {} properties\n", report.entries.size()));
    for (const Report::Entry& entry : report.entries) {
      const Result& result = entry.result;
      if (!result.has_trace()) continue;
      if (static_cast<std::uint64_t>(result.depth) < first_step_) {
        throw std::runtime_error(fmt::format("{} is reached in step {}, which cannot be skipped",
                                             result.property.name, result.depth));
      }
      print_result(fmt::format("[kavy] bad state properties at bound k = {}\n{}", result.depth,
                               witness_text(result)));
      if (!wants_all_traces_) return;
    }
    require_finished(report);
    print_result(speaks_as_pono_ ? "unknown\n" : "[kavy] deleting model checker: done\n");
  }

  CheckRequest request_;
  bool wants_all_traces_ = false;
  bool speaks_as_pono_ = false;
  std::uint64_t first_step_ = 0;
};

}  // namespace

std::unique_ptr<Command> make_sby_command() { return std::make_unique<SbyCommand>(); }

}  // namespace kavy::cli
