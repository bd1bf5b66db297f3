#pragma once

// What a double's shortest decimal is like, found without writing that decimal out.
//
// Whole numbers below 10^15 and powers of ten up to 10^22 are doubles, so n / p rounds correctly:
// it is the double that the decimal n / p reads as. If that is x, and n has at most 15 digits, then
// n / p is the shortest decimal of x. If it is less or more than x, so is n / p than that decimal.
// The kernels leave what this cannot decide, such as numbers below 10^-8, to decimal_of.

#include <cstdint>

#include "numbers/rounding.hpp"
#include "support/isa.hpp"

namespace pdn {

inline constexpr int kLargestExactPower = 22;

constexpr bool has_exact_power(int decimals) {
  return decimals >= 0 && decimals <= kLargestExactPower;
}

// A shape packs the order of a number, the count of its digits and its sign into a positive int.
// The zeros at the end of a whole number count as digits.
inline constexpr int kShapesPerDigit = 2;
inline constexpr int kShapesPerOrder = 20 * kShapesPerDigit;
inline constexpr int kShapeOfOrderZero = 400 * kShapesPerOrder;
inline constexpr int kShapeless = 0;  // zero, infinity and NaN
inline constexpr int kUndecidedShape = -1;

// Writes the shape of each value. One of more than 15 digits counts as having 17, and gets the next
// order if it would be a power of ten with 15. Returns whether any is undecided.
template <Isa>
bool find_shapes(const double* values, int count, std::int32_t* shapes);

inline constexpr std::int64_t kUndecidedUnits = INT64_MIN;

struct UnitRule {
  double power;  // units in 1: a power of ten from 1 to 10^22
  double limit;  // of units, from which on a value is left undecided
  double least;  // the fewest units of a value other than zero
  Rounding rounding;
};

struct UnitCounts {
  std::int64_t undecided;
  std::int64_t rounded;
};

// Writes what to_units gives for the shortest decimal of each value, and +-INT64_MAX for infinity.
template <Isa>
UnitCounts find_units(const double* values, int count, const UnitRule& rule, std::int64_t* units);

}  // namespace pdn
