#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

// A set of small numbers that finds its next member quickly, however sparse it is: each level has
// a bit for every word of the level below that is not zero.
class BitSet {
 public:
  explicit BitSet(int bound) {
    for (Array<std::uint64_t>& level : levels_) level.assign(bound = bound / 64 + 1, 0);
  }

  void insert(int member) {
    for (Array<std::uint64_t>& level : levels_) {
      level[member / 64] |= std::uint64_t{1} << member % 64;
      member /= 64;
    }
  }
  void erase(int member) {
    for (Array<std::uint64_t>& level : levels_) {
      if ((level[member / 64] &= ~(std::uint64_t{1} << member % 64)) != 0) return;
      member /= 64;
    }
  }

  // The largest member that is at most `most`, or kNone.
  [[nodiscard]] int largest_up_to(int most) const {
    for (int level = 0; most >= 0;) {
      const std::uint64_t word = levels_[level][most / 64] << (63 - most % 64);
      if (word != 0) return descend(level, most - std::countl_zero(word));
      if (level + 1 < kLevels) {
        most = most / 64 - 1;
        ++level;
      } else {
        most = most / 64 * 64 - 1;
      }
    }
    return kNone;
  }

 private:
  static constexpr int kLevels = 3;

  [[nodiscard]] int descend(int level, int place) const {
    while (level-- > 0) place = 64 * place + 63 - std::countl_zero(levels_[level][place]);
    return place;
  }

  std::array<Array<std::uint64_t>, kLevels> levels_;
};

}  // namespace pdn
