#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "formats/sby/line.hpp"

namespace kavy::sby {

/// One command of a Yosys script, whose arguments are taken from the left.
class Command {
 public:
  Command(std::vector<std::string> words, Line line);

  const std::string& name() const { return words_.front(); }
  const Line& line() const { return line_; }
  bool done() const { return next_ == words_.size(); }
  bool at_option() const { return !done() && words_[next_].starts_with('-'); }

  /// Takes the next argument if it is one of these.
  bool accept(std::initializer_list<std::string_view> options);
  /// The same for "-Dvalue" or "-D value".
  bool accept_with_value(std::string_view option, std::string& value);
  /// Throws InputError if none is left.
  const std::string& take();
  std::vector<std::string> take_rest();

  /// Each throws InputError, with the line.
  [[noreturn]] void refuse(const std::string& cause) const;
  [[noreturn]] void refuse_next() const;
  void require_done() const;

 private:
  std::vector<std::string> words_;
  Line line_;
  std::size_t next_ = 1;
};

/// Commands end at a ";" that ends a word, and at the end of a line without a backslash.
std::vector<Command> split_commands(const std::vector<Line>& script);

}  // namespace kavy::sby
