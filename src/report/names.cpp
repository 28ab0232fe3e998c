#include <algorithm>
#include <tuple>

#include "report/readable.hpp"

namespace kavy {

bool is_better_name(const Signal& a, const Signal& b) {
  const auto rank = [](const Signal& signal) {
    return std::tuple(signal.role == Signal::Role::wire, std::ranges::count(signal.name, '.'),
                      signal.role == Signal::Role::output, signal.name.size());
  };
  return rank(a) < rank(b);
}

std::string hex_digits(const std::string& bits) {
  std::string digits;
  unsigned nibble = 0;
  for (std::size_t i = 0; i < bits.size(); ++i) {
    nibble = 2 * nibble + (bits[i] == '1' ? 1 : 0);
    if ((bits.size() - i) % 4 != 1) continue;
    digits += "0123456789abcdef"[nibble];
    nibble = 0;
  }
  return digits;
}

}  // namespace kavy
