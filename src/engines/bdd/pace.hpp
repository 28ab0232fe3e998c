#pragma once

#include <cstdint>
#include <functional>

#include "support/effort.hpp"

namespace kavy {

/// How likely a search with BDDs is to give an answer.
enum class Prospect : std::uint8_t {
  /// It has only begun.
  open,
  /// Images keep coming.
  good,
  /// They are slow, or there is no end of them.
  poor,
  /// The answer is known, and only its evidence is left to make.
  certain
};
using ProspectListener = std::function<void(Prospect)>;

/// Watches the work of a search, and tells a listener whenever its prospect changes.
class Pace {
 public:
  /// The listener may be empty.
  Pace(Effort& outer, ProspectListener listener);
  Pace(const Pace&) = delete;
  Pace& operator=(const Pace&) = delete;

  /// For the search. What it spends is charged to the outer Effort.
  Effort& effort() { return effort_; }
  void note_image() { ++images_; }
  void note_answer() { announce(Prospect::certain); }

 private:
  Prospect assessment() const;
  void announce(Prospect prospect);

  ProspectListener listener_;
  Effort effort_;
  std::uint64_t images_ = 0;
  Prospect prospect_ = Prospect::open;
};

}  // namespace kavy
