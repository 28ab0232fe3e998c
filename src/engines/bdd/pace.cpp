#include "engines/bdd/pace.hpp"

#include <algorithm>
#include <utility>

namespace kavy {

Pace::Pace(Effort& outer, ProspectListener listener)
    : listener_(std::move(listener)), effort_(outer, [this] {
        if (prospect_ != Prospect::certain) announce(assessment());
        return true;
      }) {}

Prospect Pace::assessment() const {
  constexpr Ticks kForBuilding = 500 * kTicksPerMillisecond;
  constexpr Ticks kPerImage = 150 * kTicksPerMillisecond;
  constexpr Ticks kProbation = 1000 * kTicksPerMillisecond;
  constexpr Ticks kPatience = 20'000 * kTicksPerMillisecond;
  // Deeper than SAT gets in the same time, and as deep as only a wide counter goes.
  constexpr std::uint64_t kDeep = 1 << 8;
  constexpr std::uint64_t kEndless = 1 << 15;
  const Ticks spent = effort_.spent();
  if (spent > std::min(kPatience, kForBuilding + kPerImage * images_) || images_ > kEndless)
    return Prospect::poor;
  return spent < kProbation && images_ < kDeep ? Prospect::open : Prospect::good;
}

void Pace::announce(Prospect prospect) {
  if (std::exchange(prospect_, prospect) != prospect && listener_) listener_(prospect);
}

}  // namespace kavy
