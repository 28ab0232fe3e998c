#include <algorithm>
#include <tuple>

#include "report/readable.hpp"

namespace kavy {

std::vector<const Signal*> own_signals(const Design& design, const AttemptStory& story) {
  std::vector<const Signal*> signals;
  for (const std::string& name : story.signals) {
    const auto found = std::ranges::find(design.signals(), name, &Signal::name);
    if (found != design.signals().end() && found->role != Signal::Role::clock)
      signals.push_back(&*found);
  }
  return signals;
}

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
