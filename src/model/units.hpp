#pragma once

// Columns into whole units of 10^-decimals, and such units back into doubles.

#include <span>

#include "model/model.hpp"
#include "numbers/column.hpp"
#include "support/team.hpp"

namespace pdn {

// A value that is rounded to fewer units keeps no more than kGuardDigits, and counts as erased.
inline constexpr int kFewUnits = 1000;

// How values become units.
struct Conversion {
  int decimals = 0;
  Rounding rounding = Rounding::kNearest;
  // The magnitudes at which values are clamped. Infinity stays what it is.
  std::int64_t most_positive = kUnlimited - 1;
  std::int64_t most_negative = kUnlimited - 1;
  // A negative value of a higher order counts as clamped, and is held within most_huge.
  int huge_order = kMaxOrder + 1;
  std::int64_t most_huge = 0;

  [[nodiscard]] std::int64_t limit_of(const Decimal& value) const;
};

// What a conversion did to a column.
struct Changes {
  std::int64_t rounded = 0;  // how many values
  std::int64_t erased = 0;   // of those, how many to fewer than kFewUnits
  int shortest = kMaxOrder;  // the fewest digits of a value that was rounded
  Array<int> huge;           // the values that were clamped, or may have been

  Changes& operator+=(const Changes& other);
};

Changes write_units(const Column& column, const Conversion& conversion,
                    std::span<std::int64_t> units, Sweep& sweep);

// The nearest doubles, in a range of both arrays.
void write_doubles(const Values& values, Range range, std::span<double> doubles);

}  // namespace pdn
