#include "formats/verilog/draft/memory_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "kavy/error.hpp"

namespace kavy::draft {
namespace {

/// False unless it is a number in this base.
bool parse_digits(std::string_view text, int base, MemoryWord& word) {
  std::string value;
  std::string unknown;
  for (const char c : text) {
    if (c == '_') continue;
    const bool is_unknown = std::string_view("xXzZ?").find(c) != std::string_view::npos;
    if (c == '-' || c == '\0') return false;
    value += is_unknown ? '0' : c;
    unknown += !is_unknown ? '0' : base == 2 ? '1' : 'f';
  }
  return word.value.set_str(value, base) == 0 && word.unknown.set_str(unknown, base) == 0;
}

}  // namespace

std::vector<MemoryWord> read_memory_file(const Input& file, bool is_binary, Effort& effort) {
  constexpr std::string_view kSpace = " \t\n\r\f\v";
  std::vector<MemoryWord> words;
  std::optional<std::int64_t> address;
  std::size_t line = 1;
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("{}:{}: {}", file.name, line, cause));
  };
  for (std::string_view rest = file.text; !rest.empty();) {
    effort.spend(10);
    std::size_t length = 1;
    if (rest.starts_with("//")) {
      length = std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*")) {
      if (rest.find("*/", 2) == std::string_view::npos) refuse("this comment is never closed");
      length = rest.find("*/", 2) + 2;
    } else if (kSpace.find(rest[0]) == std::string_view::npos) {
      length = std::min(rest.find_first_of(" \t\n\r\f\v/@", 1), rest.size());
      const std::string_view text = rest.substr(0, length);
      MemoryWord word{address, 0, 0, line};
      if (text[0] == '@') {
        if (!parse_digits(text.substr(1), 16, word) || word.unknown != 0 ||
            !word.value.fits_slong_p())
          refuse(quote(text) + " is no address");
        address = word.value.get_si();
      } else {
        if (!parse_digits(text, is_binary ? 2 : 16, word))
          refuse(quote(text) + (is_binary ? " is no binary number" : " is no hexadecimal number"));
        words.push_back(std::move(word));
        address.reset();
      }
    }
    line += std::ranges::count(rest.substr(0, length), '\n');
    rest.remove_prefix(length);
  }
  return words;
}

}  // namespace kavy::draft
