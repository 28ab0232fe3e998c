#pragma once

#include <cstddef>
#include <stdexcept>

#include "support/effort.hpp"

namespace kavy::sva {

/// No monitor of this kind can be built. The message is the cause, without the place.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Ends the construction of a monitor that explodes.
class Allowance {
 public:
  Allowance(std::size_t units, Effort& effort) : left_(units), effort_(effort) {}

  /// A unit is one small allocation or so.
  void spend(std::size_t units) {
    effort_.spend(10 * units);
    if (units > left_) {
      throw Refusal(
          "its monitor would be too large; shorten its ranges, above all under first_match, "
          "intersect, and or within, or count with a register of your own");
    }
    left_ -= units;
  }

 private:
  std::size_t left_;
  Effort& effort_;
};

}  // namespace kavy::sva
