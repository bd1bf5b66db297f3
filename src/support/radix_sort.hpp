#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <numeric>

#include "support/array.hpp"

namespace pdn {

// A stable sort by a float that is not negative; such floats are ordered as their bits are.
template <class T, class WeightOf>
void sort_heaviest_first(Array<T>& items, Array<T>& scratch, const WeightOf& weight_of) {
  // An even number of passes leaves each array with its own memory.
  constexpr int kDigitBits = 8;
  scratch.resize(items.size());
  for (int shift = 0; shift < 32; shift += kDigitBits) {
    std::array<int, 1 << kDigitBits> next{};
    const auto digit = [&](const T& item) {
      return (~std::bit_cast<std::uint32_t>(weight_of(item)) >> shift) % next.size();
    };
    for (const T& item : items) ++next[digit(item)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
    for (const T& item : items) scratch[next[digit(item)]++] = item;
    items.swap(scratch);
  }
}

}  // namespace pdn
