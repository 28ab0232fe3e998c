#include "formats/btor2/witness.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/btor2/line_scanner.hpp"
#include "formats/input.hpp"

namespace kavy {
namespace {

/// Bad and justice properties are counted apart: "b0", "b1", "j0".
std::vector<std::string> property_labels(const WordModel& model) {
  std::vector<std::string> labels;
  std::size_t bad = 0;
  std::size_t justice = 0;
  for (const WordProperty& property : model.properties) {
    const bool live = property.kind == PropertyKind::liveness;
    labels.push_back(fmt::format("{}{}", live ? 'j' : 'b', live ? justice++ : bad++));
  }
  return labels;
}

std::string write_values(const WordModel& model, const std::vector<WordVariable>& variables,
                         const WordRun::value_type& values, const std::string& frame) {
  std::string text;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    const auto found = values.find(variables[i].node);
    if (found == values.end()) continue;
    const Sort sort = model.sort(variables[i].node);
    const std::string name = variables[i].name.empty() ? "" : " " + variables[i].name + frame;
    if (!sort.is_array()) {
      text += fmt::format("{} {}{}\n", i, binary_digits(found->second.value, sort.width), name);
    }
    const Assignment& array = found->second;
    if (array.is_filled)
      text += fmt::format("{} [*] {}{}\n", i, binary_digits(array.value, sort.width), name);
    for (const auto& [index, value] : array.cells) {
      if (value == array.value && !array.is_compared) continue;
      text += fmt::format("{} [{}] {}{}\n", i, binary_digits(index, sort.index_width),
                          binary_digits(value, sort.width), name);
    }
  }
  return text;
}

class WitnessReader {
 public:
  WitnessReader(const WordModel& model, std::string_view text, const std::string& file)
      : model_(model), scanner_(text, file) {}

  Btor2Witness read(Effort& effort) {
    next_line();
    const std::string_view status = scanner_.optional_word();
    if (status == "unsat" || status == "unknown") {
      return {{}, {}, fmt::format("the file says \"{}\" and holds no trace", status)};
    }
    if (status != "sat") scanner_.fail("expected \"sat\", but found " + quote(status));
    next_line();
    while (!scanner_.peek().empty()) read_property(scanner_.optional_word());
    for (next_line(); scanner_.peek() != "."; next_line()) {
      effort.spend(50);
      const char first = scanner_.peek()[0];
      first == '#' || first == '@' ? read_frame_header() : read_assignment();
    }
    if (part_ != '@') scanner_.fail("expected the inputs of a step, opened by \"@\"");
    return std::move(witness_);
  }

 private:
  void next_line() {
    if (!scanner_.next_line()) scanner_.fail("the witness ends before its closing \".\"");
  }

  void reject(const std::string& cause) {
    if (!witness_.flaw) witness_.flaw = fmt::format("line {}: {}", scanner_.line_number(), cause);
  }

  void read_property(std::string_view label) {
    if (label[0] != 'b' && label[0] != 'j') {
      scanner_.fail("expected a property such as b0 or j0, but found " + quote(label));
    }
    const auto found = std::ranges::find(labels_, label);
    if (found == labels_.end()) return reject("the model has no property " + quote(label));
    witness_.properties.push_back(static_cast<std::size_t>(found - labels_.begin()));
  }

  void read_frame_header() {
    const std::string_view header = scanner_.optional_word();
    if (part_ != '#' || header[0] == '#') witness_.run.emplace_back();
    const auto expected = static_cast<std::int64_t>(witness_.run.size()) - 1;
    if (scanner_.to_integer(header.substr(1), "a step") != expected) {
      scanner_.fail(fmt::format("expected step {}, but found {}", expected, quote(header)));
    }
    part_ = header[0];
  }

  Number read_bits(std::string_view digits, std::uint32_t width) {
    if (digits.empty() || digits.find_first_not_of("01") != std::string_view::npos) {
      scanner_.fail("expected binary digits, but found " + quote(digits));
    }
    if (digits.size() == width) return Number(std::string(digits), 2);
    reject(fmt::format("{} bits are given where the model has {}", digits.size(), width));
    return 0;
  }

  void read_assignment() {
    if (part_ == 0) scanner_.fail("expected \"#0\" or \"@0\", but found " + quote(scanner_.peek()));
    const std::vector<WordVariable>& variables = part_ == '#' ? model_.states : model_.inputs;
    const std::int64_t position = scanner_.integer("the position of a state or input");
    if (position < 0 || position >= std::ssize(variables)) {
      return reject(
          fmt::format("the model has no {} {}", part_ == '#' ? "state" : "input", position));
    }
    const NodeId node = variables[static_cast<std::size_t>(position)].node;
    const Sort sort = model_.sort(node);
    Assignment& assignment = witness_.run.back()[node];
    std::string_view digits = scanner_.word("a value");
    std::string_view index = "*";
    if (digits.starts_with('[')) {
      const std::size_t close = digits.find(']');
      if (close == std::string_view::npos) scanner_.fail("the index lacks its \"]\"");
      index = digits.substr(1, close - 1);
      digits = close + 1 < digits.size() ? digits.substr(close + 1) : scanner_.word("a value");
    }
    const Number value = read_bits(digits, sort.width);
    (index == "*" ? assignment.value : assignment.cells[read_bits(index, sort.index_width)]) =
        value;
  }

  const WordModel& model_;
  LineScanner scanner_;
  std::vector<std::string> labels_ = property_labels(model_);
  Btor2Witness witness_;
  /// '#' among the states of a step, '@' among its inputs.
  char part_ = 0;
};

}  // namespace

std::string write_btor2_witness(const WordModel& model, std::size_t property, const WordRun& run) {
  std::string text = fmt::format("sat\n{}\n", property_labels(model)[property]);
  for (std::size_t step = 0; step < run.size(); ++step) {
    const std::string state_frame = fmt::format("#{}", step);
    const std::string input_frame = fmt::format("@{}", step);
    const std::string states = write_values(model, model.states, run[step], state_frame);
    if (step == 0 || !states.empty()) text += state_frame + "\n" + states;
    text += input_frame + "\n" + write_values(model, model.inputs, run[step], input_frame);
  }
  return text + ".\n";
}

Btor2Witness read_btor2_witness(const WordModel& model, std::string_view text,
                                const std::string& file, Effort& effort) {
  return WitnessReader(model, text, file).read(effort);
}

}  // namespace kavy
