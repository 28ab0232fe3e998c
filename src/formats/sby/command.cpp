#include "formats/sby/command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/input.hpp"

namespace kavy::sby {
namespace {

/// A word that starts with a quote runs to the quote that ends a word, and keeps both.
std::size_t word_length(std::string_view text) {
  if (text.starts_with('"')) {
    for (std::size_t end = 0; (end = text.find('"', end + 1)) != std::string_view::npos;) {
      const std::size_t after = std::min(text.find_first_not_of(';', end + 1), text.size());
      if (after == text.size() || text[after] == ' ' || text[after] == '\t') return after;
    }
  }
  return first_word(text).size();
}

void split_line(const Line& line, std::vector<Command>& commands) {
  std::vector<std::string> words;
  const auto end_command = [&] {
    if (!words.empty()) commands.emplace_back(std::exchange(words, {}), line);
  };
  for (std::string_view rest = trimmed(line.text); !rest.empty() && rest[0] != '#';) {
    const std::string_view word = rest.substr(0, word_length(rest));
    const std::string_view bare = word.substr(0, word.find_last_not_of(';') + 1);
    if (!bare.empty()) words.emplace_back(bare);
    if (bare != word) end_command();
    rest = trimmed(rest.substr(word.size()));
  }
  end_command();
}

}  // namespace

Command::Command(std::vector<std::string> words, Line line)
    : words_(std::move(words)), line_(std::move(line)) {}

bool Command::accept(std::initializer_list<std::string_view> options) {
  if (done() || std::ranges::count(options, words_[next_]) == 0) return false;
  ++next_;
  return true;
}

bool Command::accept_with_value(std::string_view option, std::string& value) {
  if (done() || !words_[next_].starts_with(option)) return false;
  value = take().substr(option.size());
  if (value.empty()) value = take();
  return true;
}

const std::string& Command::take() {
  if (done()) refuse("an argument is missing after " + quote(words_.back()));
  return words_[next_++];
}

std::vector<std::string> Command::take_rest() {
  const auto first = static_cast<std::ptrdiff_t>(std::exchange(next_, words_.size()));
  return {words_.begin() + first, words_.end()};
}

void Command::refuse(const std::string& cause) const { line_.refuse(name() + ": " + cause); }

void Command::refuse_next() const {
  refuse(done() ? "an argument is missing" : quote(words_[next_]) + " is not supported");
}

void Command::require_done() const {
  if (!done()) refuse_next();
}

std::vector<Command> split_commands(const std::vector<Line>& script) {
  std::vector<Command> commands;
  for (std::size_t i = 0; i < script.size(); ++i) {
    Line line = script[i];
    while (trimmed(line.text).ends_with('\\')) {
      line.text.erase(line.text.rfind('\\'));
      if (i + 1 < script.size()) line.text += script[++i].text;
    }
    split_line(line, commands);
  }
  return commands;
}

}  // namespace kavy::sby
