#pragma once

#include <array>
#include <cfloat>

#include "support/integers.hpp"

namespace pdn {

// The nearest doubles. Error bounds rest on these, and MinGW's pow can be a hundred ulps off.
inline constexpr auto kDoublePowersOfTen = [] {
  constexpr int kKeptBits = 120;
  std::array<double, DBL_MAX_10_EXP + 1> powers{1};
  Int128 digits = 1;
  double unit = 1;
  for (int exponent = 1; exponent <= DBL_MAX_10_EXP; ++exponent) {
    for (digits *= 10; digits >> kKeptBits != 0; digits >>= 1) unit *= 2;
    powers[exponent] = static_cast<double>(digits) * unit;
  }
  return powers;
}();

// With one rounding beside that of the power. The exponent is within 308.
inline double times_power_of_ten(double value, int exponent) {
  return exponent < 0 ? value / kDoublePowersOfTen[-exponent]
                      : value * kDoublePowersOfTen[exponent];
}

}  // namespace pdn
