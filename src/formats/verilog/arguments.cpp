#include "formats/verilog/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <stdexcept>

#include "formats/verilog/tokens.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

struct Variable {
  /// Of all that stands for it in the text; 0 for a "$" that starts none.
  std::size_t length = 0;
  std::string value;
};

/// `text` starts with "$", or with "~/".
Variable variable_at(std::string_view text, const std::string& place) {
  std::string name = "HOME";
  std::size_t length = 1;
  if (text.starts_with("${") || text.starts_with("$(")) {
    const std::size_t end = text.find_first_of(text[1] == '{' ? "}\n" : ")\n");
    if (end == std::string_view::npos || text[end] == '\n') {
      throw InputError(fmt::format("{}: this {} is never closed", place, text.substr(0, 2)));
    }
    name = text.substr(2, end - 2);
    length = end + 1;
  } else if (text.starts_with('$')) {
    while (length < text.size() &&
           (std::isalnum(static_cast<unsigned char>(text[length])) != 0 || text[length] == '_')) {
      ++length;
    }
    if (length == 1) return {};
    name = text.substr(1, length - 1);
  }
  const char* const value = std::getenv(name.c_str());
  if (value == nullptr) {
    throw InputError(fmt::format("{}: the environment variable {} is not set", place, quote(name)));
  }
  return {length, value};
}

class Splitter {
 public:
  explicit Splitter(const Input& list) : name_(list.name), rest_(list.text) {}

  /// False at the end of the list.
  bool skip_to_word() {
    while (!rest_.empty()) {
      if (const std::size_t length = space_length(); length > 0) {
        advance(length);
      } else if (rest_.starts_with("//") || rest_.starts_with('#')) {
        advance(rest_.find('\n'));
      } else if (rest_.starts_with("/*")) {
        const std::size_t end = rest_.find("*/", 2);
        if (end == std::string_view::npos)
          throw InputError(place() + ": this comment is never closed");
        advance(end + 2);
      } else {
        return true;
      }
    }
    return false;
  }

  Argument word() {
    Argument word{{}, place()};
    if (rest_.starts_with("~/")) take_variable(word);
    while (!rest_.empty() && space_length() == 0) {
      if (rest_.starts_with('"') || starts_single_quotes(word)) {
        take_quoted(word);
        continue;
      }
      if (rest_.starts_with('+')) word.separators.push_back(word.text.size());
      take_character(word);
    }
    return word;
  }

 private:
  std::string place() const { return fmt::format("{}:{}", name_, line_); }

  void advance(std::size_t length) {
    const std::string_view passed = rest_.substr(0, length);
    line_ += static_cast<std::size_t>(std::ranges::count(passed, '\n'));
    rest_.remove_prefix(passed.size());
  }

  std::size_t space_length() const {
    if (rest_.starts_with("\\\n") || rest_.starts_with(kNoBreakSpace)) return 2;
    return std::isspace(static_cast<unsigned char>(rest_[0])) != 0 ? 1 : 0;
  }

  /// Elsewhere an apostrophe is Verilog's, as in +define+MASK=8'hff.
  bool starts_single_quotes(const Argument& word) const {
    return rest_.starts_with("'\"") || (rest_.starts_with('\'') && word.text.empty());
  }

  bool take_variable(Argument& word) {
    const Variable variable = variable_at(rest_, place());
    word.text += variable.value;
    advance(variable.length);
    return variable.length > 0;
  }

  void take_character(Argument& word) {
    if (rest_.starts_with('$') && take_variable(word)) return;
    if (rest_.starts_with("\\\"") || rest_.starts_with("\\$") || rest_.starts_with("\\ ") ||
        rest_.starts_with("\\'")) {
      advance(1);
    }
    word.text += rest_[0];
    advance(1);
  }

  void take_quoted(Argument& word) {
    const char mark = rest_[0];
    advance(1);
    while (!rest_.starts_with(mark)) {
      if (rest_.empty() || rest_[0] == '\n')
        throw InputError(place() + ": this quote is never closed");
      take_character(word);
    }
    advance(1);
  }

  const std::string& name_;
  std::string_view rest_;
  std::size_t line_ = 1;
};

}  // namespace

Argument Argument::plain(std::string text, std::string place) {
  Argument argument{std::move(text), std::move(place)};
  for (std::size_t i = 0; i < argument.text.size(); ++i) {
    if (argument.text[i] == '+') argument.separators.push_back(i);
  }
  return argument;
}

std::vector<std::string> Argument::parts() const {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < separators.size(); ++i) {
    const std::size_t start = separators[i] + 1;
    const std::size_t end = i + 1 < separators.size() ? separators[i + 1] : text.size();
    if (end > start) parts.push_back(text.substr(start, end - start));
  }
  return parts;
}

std::vector<Argument> split_arguments(const Input& list, Effort& effort) {
  if (list.text.find('\0') != std::string::npos) {
    throw InputError(list.name + ":1: not a file list: it holds a zero byte");
  }
  std::vector<Argument> arguments;
  for (Splitter splitter(list); splitter.skip_to_word(); effort.spend(100)) {
    arguments.push_back(splitter.word());
  }
  return arguments;
}

std::string expand_variables(std::string_view text, const std::string& place) {
  std::string expanded;
  for (bool first = true; !text.empty(); first = false) {
    const bool may_be_one = text.starts_with('$') || (first && text.starts_with("~/"));
    const Variable variable = may_be_one ? variable_at(text, place) : Variable();
    expanded += variable.length > 0 ? std::string_view(variable.value) : text.substr(0, 1);
    text.remove_prefix(std::max<std::size_t>(variable.length, 1));
  }
  return expanded;
}

std::pair<std::string, std::optional<std::string>> split_setting(const std::string& setting,
                                                                 std::string_view flag) {
  const std::size_t equals = setting.find('=');
  const std::string name = setting.substr(0, equals);
  if (!is_plain_name(name) || setting.find_first_of("\r\n") != std::string::npos) {
    throw std::invalid_argument(
        fmt::format("{} takes NAME=VALUE on one line, not {}", flag, quote(setting)));
  }
  if (equals == std::string::npos) return {name, std::nullopt};
  return {name, setting.substr(equals + 1)};
}

std::map<std::string, std::string> parameter_values(const std::vector<std::string>& parameters) {
  Effort effort;
  std::map<std::string, std::string> values;
  for (const std::string& parameter : parameters) {
    const auto [name, value] = split_setting(parameter, "--param");
    const std::string text = value.value_or("");
    const auto ends_expression = [](const Token& t) { return t.text == ";" || t.is_comment(); };
    if (text.empty() || std::ranges::any_of(tokenize_verilog(text, effort), ends_expression)) {
      throw std::invalid_argument("--param takes NAME=VALUE with a Verilog constant, not " +
                                  quote(parameter));
    }
    values[name] = text;
  }
  return values;
}

}  // namespace kavy
