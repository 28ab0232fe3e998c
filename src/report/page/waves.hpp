#pragma once

#include <cstddef>
#include <string>

#include "formats/attempt_story.hpp"
#include "formats/design.hpp"

namespace kavy {

/// Writes traces as waveform.js reads them. They share a limit on the page's size, which leaves out
/// the signals that matter least.
class WaveWriter {
 public:
  /// `story` may be null.
  std::string write(const Design& design, std::size_t property, const Counterexample& run,
                    const AttemptStory* story);

 private:
  std::size_t bytes_left_ = std::size_t{48} << 20;
  /// Of the values of one bit in one step, which cost time even where they never change.
  std::size_t bits_left_ = std::size_t{400} << 20;
};

}  // namespace kavy
