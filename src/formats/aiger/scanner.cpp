#include "formats/aiger/scanner.hpp"

#include <fmt/core.h>

#include <charconv>

#include "formats/input.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

}  // namespace

void AigerScanner::fail(std::string_view cause) const {
  if (past_binary_) throw InputError(fmt::format("{}:byte {}: {}", file_, position_, cause));
  const std::size_t start = position_ == 0 ? 0 : text_.rfind('\n', position_ - 1) + 1;
  if (first_word(text_) != "aig")
    refuse_nul_byte(file_, text_.substr(start, text_.find('\n', start) - start), line_);
  fail_at(line_, cause);
}

void AigerScanner::fail_at(std::size_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", file_, line, cause));
}

bool AigerScanner::at_line_end() {
  while (!at_end() && is_blank(text_[position_])) ++position_;
  return at_end() || text_[position_] == '\n';
}

void AigerScanner::skip_blank_lines() {
  while (at_line_end() && !at_end()) end_line();
}

std::uint32_t AigerScanner::number(std::string_view what) {
  if (at_line_end()) {
    fail(fmt::format("expected {}, but the {} ends", what, at_end() ? "file" : "line"));
  }
  const char* const begin = text_.data() + position_;
  const char* const limit = text_.data() + text_.size();
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(begin, limit, value);
  if (error == std::errc::result_out_of_range) {
    fail(fmt::format("{} is too large for {}", quote(first_word(rest())), what));
  }
  if (error != std::errc() || (end != limit && *end != '\n' && !is_blank(*end))) {
    fail(fmt::format("expected {}, found {}", what, quote(first_word(rest()))));
  }
  position_ += static_cast<std::size_t>(end - begin);
  return value;
}

std::string_view AigerScanner::rest_of_line() {
  at_line_end();
  std::string_view line = rest().substr(0, rest().find('\n'));
  position_ += line.size();
  while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
  return line;
}

void AigerScanner::end_line() {
  if (!at_line_end()) fail("expected the end of the line, found " + quote(first_word(rest())));
  if (at_end()) return;
  ++position_;
  ++line_;
}

std::uint32_t AigerScanner::delta() {
  constexpr unsigned kMore = 0x80;
  past_binary_ = true;
  std::uint64_t value = 0;
  for (unsigned shift = 0; shift < 35; shift += 7) {
    if (at_end()) fail("the file ends in the middle of the gates");
    const auto byte = static_cast<unsigned char>(text_[position_++]);
    value |= std::uint64_t{byte & ~kMore} << shift;
    if ((byte & kMore) == 0 && value <= UINT32_MAX) return static_cast<std::uint32_t>(value);
  }
  fail("a gate's operand does not fit in 32 bits");
}

}  // namespace kavy
