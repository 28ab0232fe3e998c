#include "formats/verilog/patterns.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace kavy {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

bool matches_pattern(std::string_view pattern, std::string_view name) {
  std::size_t star = std::string_view::npos;
  std::size_t resume = 0;
  std::size_t p = 0;
  for (std::size_t n = 0; n < name.size();) {
    if (p < pattern.size() && pattern[p] == '*') {
      star = p++;
      resume = n;
    } else if (p < pattern.size() && (pattern[p] == '?' || pattern[p] == name[n])) {
      ++p;
      ++n;
    } else if (star != std::string_view::npos) {
      p = star + 1;
      n = ++resume;
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', p) == std::string_view::npos;
}

std::string suggest_names(std::string_view wanted, const std::vector<std::string>& names) {
  constexpr std::size_t kMostNames = 3;
  std::vector<std::pair<std::size_t, std::string_view>> ranked;
  for (const std::string_view name : names) {
    // The user may have left out the path.
    const std::string_view last = name.substr(name.rfind('.') + 1);
    ranked.emplace_back(std::min(edit_distance(wanted, name), edit_distance(wanted, last)), name);
  }
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), kMostNames));
  std::string text;
  for (std::size_t i = 0; i < ranked.size(); ++i)
    text.append(i == 0                   ? "did you mean "
                : i + 1 == ranked.size() ? " or "
                                         : ", ") += ranked[i].second;
  return text.empty() ? text : text + '?';
}

}  // namespace kavy
