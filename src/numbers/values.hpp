#pragma once

#include <algorithm>
#include <span>

#include "numbers/big_decimal.hpp"
#include "support/team.hpp"

namespace pdn {

// Flows or potentials, in up to three forms. The last that is there gives the values. Routes are
// split from the one before `doubles`, in which flow is conserved to the last digit.
struct Values {
  Array<std::int64_t> units;  // of factor * 10^-decimals
  int decimals = 0;
  Array<Decimal> wide;
  Array<double> doubles = {};
  std::int64_t factor = 1;

  [[nodiscard]] int size() const {
    return std::max({count_of(units), count_of(wide), count_of(doubles)});
  }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] bool holds_units() const { return factor == 1 && wide.empty() && doubles.empty(); }
  [[nodiscard]] bool holds_integers() const { return decimals == 0 && holds_units(); }
  [[nodiscard]] Decimal operator[](int index) const {
    if (!doubles.empty()) return decimal_of(doubles[index]);
    return wide.empty() ? Decimal{Int128{units[index]} * factor, -decimals} : wide[index];
  }
};

// An optimum, or a guess at one, of which either part may be empty.
struct DecimalSolution {
  Values flow;
  Values potential;
};

// As 64-bit units if they all fit one scale.
Values values_of(Array<Decimal> exact);

// The values at these places, with zero for kNone.
Values gathered(const Values& values, std::span<const int> places);

// The shortest decimal of each has no more than so many after the point, and at least one.
int decimals_of_doubles(std::span<const double> doubles);

// The nearest doubles, in a range of both arrays.
void write_doubles(const Values& values, Range range, std::span<double> doubles);

}  // namespace pdn
