#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "formats/input.hpp"
#include "support/effort.hpp"

namespace kavy {

/// A word, directive, escaped name, string or comment of Verilog, or one other character.
struct Token {
  std::string_view text;
  std::size_t line = 1;

  bool is_comment() const { return text.starts_with("//") || text.starts_with("/*"); }
  bool is_string() const { return text.size() >= 2 && text.front() == '"' && text.back() == '"'; }
  bool is_name() const;
  /// Without the quotes of a string, or the backslash of an escaped name.
  std::string_view bare() const;
};

/// Whether `text` is one identifier that needs no escape.
bool is_plain_name(std::string_view text);

/// The tokens are views of `text`.
std::vector<Token> tokenize_verilog(std::string_view text, Effort& effort);

/// Throws InputError for a zero byte, or a comment that swallows the rest of the file.
void check_is_whole(const Input& input, const std::vector<Token>& tokens);

}  // namespace kavy
