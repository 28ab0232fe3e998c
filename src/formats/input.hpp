#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "support/effort.hpp"

namespace kavy {

/// The most that one file may hold, before and after decompression.
inline constexpr std::size_t kMaxInputBytes = std::size_t{512} << 20;

/// A file as every reader sees it: decompressed and, unless it is binary AIGER, with "\n" after
/// each line and no byte order mark. UTF-16 and UTF-32 become UTF-8; other bytes stay as they are.
struct Input {
  /// The path as the user gave it, or "<stdin>".
  std::string name;
  std::string text;
};

/// "-" is standard input. Throws InputError.
Input read_input(const std::string& path, Effort& effort);
/// The same for bytes that are already in memory.
Input decode_input(std::string name, std::string bytes, Effort& effort);

/// Throws InputError if the text has a NUL byte, which would make any other message a riddle.
void refuse_nul_byte(const std::string& file, std::string_view text, std::size_t first_line = 1);

/// What comes before the first white space, once any at the start is skipped.
std::string_view first_word(std::string_view text);

/// A short, printable, quoted piece of a file, for a message.
std::string quote(std::string_view text);

}  // namespace kavy
