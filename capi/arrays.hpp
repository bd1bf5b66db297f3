#pragma once

#include <cmath>
#include <span>
#include <string>

#include "scaling/decimal_problem.hpp"
#include "support/status.hpp"

// Copying decimals to the caller's arrays. `value_at` gives the Decimal at an index.
namespace pdn {

// Throws unless the array can hold every value, so that it is written in full or not at all.
template <class ValueAt>
void require_fit(std::span<std::int64_t> array, ValueAt value_at, const char* name) {
  for (int i = 0; i < count_of(array); ++i) {
    const Decimal value = value_at(i);
    if (to_integer(value)) continue;
    throw Failure(Status::kOutOfRange, name + (" would hold " + to_text(value)) +
                                           ", which is not a 64-bit integer; read it as doubles");
  }
}
template <class ValueAt>
void require_fit(std::span<double> /*array*/, ValueAt /*value_at*/, const char* /*name*/) {}

template <class ValueAt>
void fill(std::span<std::int64_t> array, ValueAt value_at) {
  for (int i = 0; i < count_of(array); ++i) {
    array[i] = static_cast<std::int64_t>(to_units(value_at(i), 0).value_or(0));
  }
}
template <class ValueAt>
void fill(std::span<double> array, ValueAt value_at) {
  for (int i = 0; i < count_of(array); ++i) {
    const Decimal value = value_at(i);
    array[i] = is_unlimited(value) ? std::copysign(INFINITY, to_double(value)) : to_double(value);
  }
}

}  // namespace pdn
