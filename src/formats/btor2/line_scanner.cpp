#include "formats/btor2/line_scanner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/input.hpp"
#include "kavy/error.hpp"

namespace kavy {
namespace {

constexpr std::string_view kBlanks = " \t\r";

}  // namespace

bool LineScanner::next_line() {
  while (!rest_.empty()) {
    line_ = whole_line_ = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
    ++line_number_;
    skip_blanks();
    if (!peek().empty()) return true;
  }
  return false;
}

void LineScanner::skip_blanks() {
  line_.remove_prefix(std::min(line_.find_first_not_of(kBlanks), line_.size()));
}

std::string_view LineScanner::peek() const {
  return line_.substr(0, line_.find_first_of("; \t\r"));
}

std::string_view LineScanner::optional_word() {
  const std::string_view taken = peek();
  line_.remove_prefix(taken.size());
  skip_blanks();
  return taken;
}

std::string_view LineScanner::symbol() {
  if (peek().empty()) return {};
  const std::string_view taken = line_.substr(0, line_.find_first_of(kBlanks));
  line_.remove_prefix(taken.size());
  skip_blanks();
  return taken;
}

std::string_view LineScanner::word(std::string_view what) {
  if (peek().empty()) fail(fmt::format("expected {}, but the line ends", what));
  return optional_word();
}

std::int64_t LineScanner::integer(std::string_view what) { return to_integer(word(what), what); }

std::int64_t LineScanner::to_integer(std::string_view digits, std::string_view what) const {
  constexpr std::int64_t kLargest = std::int64_t{1} << 60;
  std::int64_t value = 0;
  const char* const last = digits.data() + digits.size();
  const auto [end, error] = std::from_chars(digits.data(), last, value);
  if (error != std::errc() || end != last || value > kLargest || value < -kLargest) {
    fail(fmt::format("expected {}, but found {}", what, quote(digits)));
  }
  return value;
}

std::string_view LineScanner::comment() const {
  return line_.substr(std::min(line_.find_first_not_of("; \t"), line_.size()));
}

void LineScanner::fail(std::string_view cause) const {
  refuse_nul_byte(file_, whole_line_, line_number_);
  throw InputError(fmt::format("{}:{}: {}", file_, std::max<std::size_t>(line_number_, 1), cause));
}

}  // namespace kavy
