#include <fmt/core.h>

#include <algorithm>
#include <bitset>
#include <map>
#include <utility>

#include "evidence/run_values.hpp"
#include "report/readable.hpp"

namespace kavy {
namespace {

constexpr std::size_t kStepTime = 10;

/// A word of a VCD file has no white space, and one that starts with "$" is a keyword.
std::string vcd_word(std::string_view text) {
  std::string word = text.empty() || text[0] == '$' ? "_" : "";
  for (const char c : text) word += c > ' ' && c <= '~' ? c : '_';
  return word;
}

/// The scopes, and last the signal's own name.
std::vector<std::string> path_of(std::string_view name) {
  std::vector<std::string> path;
  for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.')) {
    path.push_back(vcd_word(name.substr(0, dot)));
    name.remove_prefix(dot + 1);
  }
  path.push_back(vcd_word(name));
  return path;
}

std::string range_of(const Signal& signal) {
  if (signal.bits.size() == 1) return {};
  return fmt::format(" [{}:{}]", signal.index_of(signal.bits.size() - 1), signal.index_of(0));
}

class VcdWriter {
 public:
  VcdWriter(const Design& design, const Counterexample& run, const AttemptStory* story = nullptr)
      : design_(design), run_(run), story_(story) {}

  std::string write_as_possibly_unreachable() {
    starts_anywhere_ = true;
    return write();
  }

  std::string write() {
    text_ = "$version kavy $end\n$timescale 1ns $end\n";
    if (run_.loop_start) {
      text_ += fmt::format("$comment the loop starts at step {} $end\n", *run_.loop_start);
    }
    if (story_ != nullptr) declare_attempt();
    if (starts_anywhere_) {
      text_ +=
          "$comment COUNTEREXAMPLE TO INDUCTION, POSSIBLY UNREACHABLE: this run does not start at "
          "reset, so it shows no failure. If the design cannot be in these states, an assertion "
          "that says why may be the helper that the proof lacks. $end\n";
    }
    declare_design();
    declare_own_signals();
    text_ += "$enddefinitions $end\n";
    std::vector<Lit> watched;
    for (const auto& [bits, variable] : words_)
      watched.insert(watched.end(), bits.begin(), bits.end());
    Effort effort;
    const RunValues values(design_.system(), run_, watched, effort);
    for (std::size_t step = 0; step < values.steps(); ++step) write_step(values, step);
    text_ += fmt::format("#{}\n", values.steps() * kStepTime);
    set_clocks(true);
    return std::move(text_);
  }

 private:
  using Variable = std::size_t;

  static std::string code_of(Variable variable) {
    std::string code(1, static_cast<char>('a' + variable % 26));
    while ((variable /= 26) > 0) code += static_cast<char>('a' + variable % 26);
    return code;
  }

  Variable new_variable() {
    shown_.emplace_back();
    return shown_.size() - 1;
  }

  Variable declare(Variable variable, std::string_view type, std::size_t width,
                   const std::string& name) {
    text_ += fmt::format("$var {} {} {} {} $end\n", type, width, code_of(variable), name);
    return variable;
  }

  /// Signals with the same bits share a variable.
  Variable variable_for(const Signal& signal) {
    if (signal.role == Signal::Role::clock)
      return clocks_.emplace_back(new_variable(), signal.bits[0] == kTrue).first;
    const auto [entry, is_new] = words_.try_emplace(signal.bits);
    if (is_new) entry->second = new_variable();
    return entry->second;
  }

  void enter(const std::vector<std::string>& scopes) {
    const auto common = std::ranges::mismatch(scopes_, scopes).in1 - scopes_.begin();
    for (; std::ssize(scopes_) > common; scopes_.pop_back()) text_ += "$upscope $end\n";
    while (scopes_.size() < scopes.size()) {
      text_ += fmt::format("$scope module {} $end\n", scopes_.emplace_back(scopes[scopes_.size()]));
    }
  }

  /// Comes first, so that a viewer opens with what the failure is about.
  void declare_attempt() {
    const Attempt attempt = story_->attempt;
    text_ += fmt::format("$comment the attempt of {} that begins in step {} {} $end\n",
                         vcd_word(story_->property), attempt.first_step,
                         attempt.last_step
                             ? fmt::format("{} in step {}", story_->ending(), *attempt.last_step)
                             : "fails for ever");
    const auto flat = [](const std::string& name) {
      std::string word = vcd_word(name);
      std::ranges::replace(word, '.', '_');
      return word;
    };
    enter({"kavy_property"});
    attempt_ = declare(new_variable(), "wire", 1, "kavy_attempt");
    ending_ = declare(new_variable(), "wire", 1, fmt::format("kavy_{}", story_->ending()));
    for (const AttemptStory::Local& local : story_->locals) {
      locals_.push_back(declare(new_variable(), "reg", local.width, flat(local.name)));
    }
    for (const Signal* signal : own_signals(design_, *story_)) {
      declare(variable_for(*signal), "wire", signal->bits.size(),
              flat(signal->name) + range_of(*signal));
    }
    enter({});
  }

  void write_attempt(std::size_t step) {
    set(attempt_, story_->spans(step) ? "1" : "0");
    set(ending_, story_->attempt.last_step == step ? "1" : "0");
    for (std::size_t i = 0; i < locals_.size(); ++i) {
      const AttemptStory::Local& local = story_->locals[i];
      set(locals_[i],
          local.values[step].empty() ? std::string(local.width, 'x') : local.values[step]);
    }
  }

  void declare_design() {
    std::map<std::vector<std::string>, std::vector<std::pair<std::string, const Signal*>>> by_scope;
    for (const Signal& signal : design_.signals()) {
      std::vector<std::string> path = path_of(signal.name);
      const std::string name = path.back();
      path.pop_back();
      path.insert(path.begin(), vcd_word(design_.top_name()));
      by_scope[path].emplace_back(name, &signal);
    }
    for (const auto& [scopes, signals] : by_scope) {
      enter(scopes);
      for (const auto& [name, signal] : signals) {
        declare(variable_for(*signal), signal->role == Signal::Role::state ? "reg" : "wire",
                signal->bits.size(), name + range_of(*signal));
      }
    }
    enter({});
  }

  void declare_own_signals() {
    enter({"kavy"});
    step_ = declare(new_variable(), "integer", 32, "step");
    if (run_.loop_start) loop_ = declare(new_variable(), "wire", 1, "loop");
    if (starts_anywhere_) unreachable_ = declare(new_variable(), "wire", 1, "possibly_unreachable");
    if (clocks_.empty()) clocks_.emplace_back(declare(new_variable(), "wire", 1, "clock"), true);
    enter({});
  }

  void set(Variable variable, std::string digits) {
    if (shown_[variable] == digits) return;
    text_ += (digits.size() == 1 ? digits : "b" + digits + " ") + code_of(variable) + '\n';
    shown_[variable] = std::move(digits);
  }

  void set_clocks(bool after_edge) {
    for (const auto& [clock, rising] : clocks_) set(clock, rising == after_edge ? "1" : "0");
  }

  /// Each step ends with the clock edge that samples it.
  void write_step(const RunValues& values, std::size_t step) {
    text_ += fmt::format("#{}\n{}", step * kStepTime, step == 0 ? "$dumpvars\n" : "");
    set_clocks(step > 0);
    set(step_, std::bitset<32>(step).to_string());
    if (run_.loop_start) set(loop_, step >= *run_.loop_start ? "1" : "0");
    if (story_ != nullptr) write_attempt(step);
    if (starts_anywhere_) set(unreachable_, "1");
    for (const auto& [bits, variable] : words_) set(variable, values.digits(bits, step));
    text_ += step == 0 ? "$end\n" : fmt::format("#{}\n", step * kStepTime + kStepTime / 2);
    set_clocks(false);
  }

  const Design& design_;
  const Counterexample& run_;
  const AttemptStory* story_;
  std::string text_;
  std::vector<std::string> scopes_;
  std::map<std::vector<Lit>, Variable> words_;
  /// Each with whether its rising edge is the active one.
  std::vector<std::pair<Variable, bool>> clocks_;
  std::vector<Variable> locals_;
  Variable attempt_ = 0;
  Variable ending_ = 0;
  Variable step_ = 0;
  Variable loop_ = 0;
  bool starts_anywhere_ = false;
  Variable unreachable_ = 0;
  /// By variable, the digits last written.
  std::vector<std::string> shown_;
};

}  // namespace

std::string write_vcd(const Design& design, const Counterexample& run, const AttemptStory* story) {
  return VcdWriter(design, run, story).write();
}

std::string write_induction_vcd(const Design& design, const Counterexample& run) {
  return VcdWriter(design, run).write_as_possibly_unreachable();
}

}  // namespace kavy
