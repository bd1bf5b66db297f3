#pragma once

#include <algorithm>
#include <span>

namespace pdn {

// The value that would stand at `rank` if they were sorted. Reorders them.
template <class T>
T value_of_rank(std::span<T> values, std::size_t rank) {
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

template <class T>
T median_of(std::span<T> values) {
  return value_of_rank(values, values.size() / 2);
}

}  // namespace pdn
