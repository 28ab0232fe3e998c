#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace kavy {

/// Reads the numbers and lines of an AIGER file or witness, and knows where it is when that fails.
class AigerScanner {
 public:
  AigerScanner(std::string_view text, const std::string& file) : text_(text), file_(file) {}

  /// These throw InputError.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_at(std::size_t line, std::string_view cause) const;

  const std::string& file() const { return file_; }
  std::size_t line() const { return line_; }
  std::size_t remaining() const { return text_.size() - position_; }
  bool at_end() const { return position_ == text_.size(); }
  std::string_view rest() const { return text_.substr(position_); }
  void skip(std::size_t count) { position_ += count; }

  /// Skips blanks first.
  bool at_line_end();
  void skip_blank_lines();
  /// `what` names the expected thing in the message.
  std::uint32_t number(std::string_view what);
  /// Without the blanks around it. Stays on the line.
  std::string_view rest_of_line();
  /// Fails if anything is left on the line.
  void end_line();
  /// A number of the binary gate section. From here on places are bytes, not lines.
  std::uint32_t delta();

 private:
  std::string_view text_;
  const std::string& file_;
  std::size_t position_ = 0;
  std::size_t line_ = 1;
  bool past_binary_ = false;
};

}  // namespace kavy
