#include "numbers/units.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numbers/double_kernels.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

// Few enough values to be still in the first cache for a second look.
constexpr int kUnitBlock = 1024;

// The fractions of a Column do not end in zero.
bool is_exact_with(const Decimal& value, int decimals) {
  if (value.exponent + decimals >= 0) return true;
  return value.exponent >= 0 && decimals_of({value.digits, value.exponent + decimals}) == 0;
}

std::int64_t convert(const Decimal& value, int index, const Conversion& conversion,
                     Changes& changes) {
  if (value.digits == 0 || is_unlimited(value)) return static_cast<std::int64_t>(value.digits);
  const std::int64_t limit = conversion.limit_of(value);
  const std::int64_t units =
      to_clamped_units(value, conversion.decimals, limit, conversion.rounding);
  if (std::abs(units) == limit) {
    changes.huge.push_back(index);
  } else if (!is_exact_with(value, conversion.decimals)) {
    ++changes.rounded;
    if (units == 0 && conversion.keeps_nonzero) return value.digits > 0 ? 1 : -1;
  }
  return units;
}

// The kernel decides nearly all values, and none that could be clamped.
Changes write_units_of_doubles(const Column& column, const Conversion& conversion,
                               std::span<std::int64_t> units, Sweep& sweep) {
  const auto most =
      static_cast<double>(std::min(conversion.most_positive, conversion.most_negative));
  const int huge_digits = std::min(conversion.huge_order + conversion.decimals, kShortDigits);
  const UnitRule rule{to_double({1, conversion.decimals}),
                      std::min(most, std::pow(10., huge_digits)),
                      conversion.keeps_nonzero ? 1. : 0., conversion.rounding};
  const double* const values = column.doubles().data();
  return sweep.sum<Changes>(column.size(), [&](Range range, Changes& changes) {
    double last = 0;
    Decimal last_decimal;
    for (int first = range.begin; first < range.end; first += kUnitBlock) {
      const int count = std::min(kUnitBlock, range.end - first);
      UnitCounts counts = dispatch(sweep.isa, [&]<Isa I>() {
        return find_units<I>(values + first, count, rule, units.data() + first);
      });
      changes.rounded += counts.rounded;
      for (int i = first; counts.undecided > 0; ++i) {
        if (units[i] != kUndecidedUnits) continue;
        if (std::exchange(last, values[i]) != values[i]) last_decimal = column[i];
        units[i] = convert(last_decimal, i, conversion, changes);
        --counts.undecided;
      }
    }
  });
}

}  // namespace

std::int64_t Conversion::limit_of(const Decimal& value) const {
  if (value.digits > 0) return most_positive;
  if (order_of(value) <= huge_order) return most_negative;
  return -to_clamped_units(value, decimals, most_huge, Rounding::kDown);
}

Changes& Changes::operator+=(const Changes& other) {
  rounded += other.rounded;
  huge.insert(huge.end(), other.huge.begin(), other.huge.end());
  return *this;
}

Changes write_units(const Column& column, const Conversion& conversion,
                    std::span<std::int64_t> units, Sweep& sweep) {
  if (!column.doubles().empty() && has_exact_power(conversion.decimals)) {
    return write_units_of_doubles(column, conversion, units, sweep);
  }
  return sweep.sum<Changes>(column.size(), [&](Range range, Changes& changes) {
    for (int i = range.begin; i < range.end; ++i) {
      units[i] = convert(column[i], i, conversion, changes);
    }
  });
}

}  // namespace pdn
