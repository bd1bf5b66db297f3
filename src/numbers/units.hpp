#pragma once

// Columns into whole units of 10^-decimals.

#include <span>

#include "numbers/column.hpp"

namespace pdn {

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
  bool keeps_nonzero = false;  // what would be rounded to zero becomes one unit

  [[nodiscard]] std::int64_t limit_of(const Decimal& value) const;
};

// What a conversion did to a column.
struct Changes {
  std::int64_t rounded = 0;  // how many values
  Array<int> huge;           // the values that were clamped, or may have been

  Changes& operator+=(const Changes& other);
};

Changes write_units(const Column& column, const Conversion& conversion,
                    std::span<std::int64_t> units, Sweep& sweep);

}  // namespace pdn
