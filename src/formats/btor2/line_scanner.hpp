#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace kavy {

/// Splits BTOR2 models and witnesses into lines of words. A ";" opens a comment, except
/// inside a symbol.
class LineScanner {
 public:
  LineScanner(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

  /// Moves to the next line that has a word. False at the end.
  bool next_line();
  const std::string& file() const { return file_; }
  std::size_t line_number() const { return line_number_; }
  /// Empty at the end of the line.
  std::string_view peek() const;
  std::string_view optional_word();
  /// Runs to the next blank. Empty at the end of the line.
  std::string_view symbol();
  /// `what` completes "expected ...".
  std::string_view word(std::string_view what);
  std::int64_t integer(std::string_view what);
  std::int64_t to_integer(std::string_view digits, std::string_view what) const;
  /// What follows the ";" once all words are taken.
  std::string_view comment() const;

  /// Throws InputError for the current line.
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void skip_blanks();

  std::string_view rest_;
  const std::string& file_;
  std::string_view whole_line_;
  std::string_view line_;
  std::size_t line_number_ = 0;
};

}  // namespace kavy
