#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <numeric>

#include "support/array.hpp"

namespace pdn {

enum class Precision {
  kExact,
  // Compares only the exponents, so weights between the same two powers of two count as equal and
  // keep their order. That takes one pass over the items instead of four.
  kOctave,
};

// A stable sort by a float that is not negative; such floats are ordered as their bits are.
template <class T, class WeightOf>
void sort_heaviest_first(Array<T>& items, Array<T>& scratch, Precision precision,
                         const WeightOf& weight_of) {
  constexpr int kDigitBits = 8;
  constexpr int kMantissaBits = 23;
  const bool is_exact = precision == Precision::kExact;
  scratch.resize(items.size());
  for (int shift = is_exact ? 0 : kMantissaBits; shift < 31; shift += kDigitBits) {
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
