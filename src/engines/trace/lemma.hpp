#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "engines/exchange.hpp"

namespace kavy {

/// The index of a frame.
using Level = int;
/// The level of lemmas that hold in every reachable state.
inline constexpr Level kInfinity = std::numeric_limits<Level>::max();

/// One bit for each literal of a cube, modulo 256. A subset's signature is a subset.
class Signature {
 public:
  explicit Signature(std::span<const Lit> cube) {
    for (const Lit lit : cube)
      words_[lit.var() % 4] |= std::uint64_t{1} << ((lit.var() / 4 * 2 + (lit.code() & 1)) % 64);
  }

  bool is_within(const Signature& other) const {
    std::uint64_t extra = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) extra |= words_[i] & ~other.words_[i];
    return extra == 0;
  }

 private:
  std::array<std::uint64_t, 4> words_{};
};

inline Cube negated(std::span<const Lit> literals) {
  Cube result(literals.begin(), literals.end());
  for (Lit& lit : result) lit = ~lit;
  return result;
}

inline Cube sorted(Cube cube) {
  std::ranges::sort(cube);
  return cube;
}

/// A clause of frames 1 to `level`, kept as the sorted cube that it excludes.
struct Lemma {
  static constexpr Level kSubsumed = -1;

  bool is_alive() const { return level != kSubsumed; }

  Cube cube;
  Level level = 0;
  /// By literal code, those that are false in the state that last kept the lemma from moving up.
  /// Empty if there is none. While that state is in the frame, another try is pointless.
  std::vector<bool> obstacle = {};
};

/// A lemma has joined the frames above `from`, up to `to`.
struct Arrival {
  Lemma* lemma;
  Level from;
  Level to;
};

}  // namespace kavy
