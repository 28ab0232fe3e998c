#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "formats/input.hpp"
#include "word/word_model.hpp"

namespace kavy::draft {

struct MemoryWord {
  /// From an "@" before it. Otherwise it follows the word before.
  std::optional<std::int64_t> address;
  Number value = 0;
  /// The bits that are x or z.
  Number unknown = 0;
  std::size_t line = 0;
};

/// The words of a file for $readmemb or $readmemh. Throws InputError.
std::vector<MemoryWord> read_memory_file(const Input& file, bool is_binary, Effort& effort);

}  // namespace kavy::draft
