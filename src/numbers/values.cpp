#include "numbers/values.hpp"

#include <utility>

#include "numbers/double_kernels.hpp"

namespace pdn {

Values values_of(Array<Decimal> exact) {
  Values values;
  int order = 0;
  for (const Decimal& value : exact) {
    if (value.digits == 0) continue;
    values.decimals = std::max(values.decimals, decimals_of(value));
    order = std::max(order, order_of(value));
  }
  values.units.reserve(exact.size());
  for (const Decimal& value : exact) {
    const std::optional<Int128> units = to_units(value, values.decimals);
    if (!units || magnitude(*units) > INT64_MAX) {
      // Callers take 0 decimals to mean that the values are 64-bit integers.
      const int decimals = values.decimals > 0 ? values.decimals : kWordDigits - order;
      return {{}, decimals, std::move(exact)};
    }
    values.units.push_back(static_cast<std::int64_t>(*units));
  }
  return values;
}

Values gathered(const Values& values, std::span<const int> places) {
  const auto gather = [&]<class T>(const Array<T>& from) {
    Array<T> to(from.empty() ? 0 : places.size());
    for (int i = 0; i < count_of(to); ++i) to[i] = places[i] == kNone ? T{} : from[places[i]];
    return to;
  };
  return {gather(values.units), values.decimals, gather(values.wide), gather(values.doubles),
          values.factor};
}

int decimals_of_doubles(std::span<const double> doubles) {
  constexpr int kMostDigitsOfDouble = 17;
  double least = 1e15;
  for (const double value : doubles) least = std::min(least, value == 0 ? least : std::abs(value));
  return kMostDigitsOfDouble - order_of(decimal_of(least));
}

void write_doubles(const Values& values, Range range, std::span<double> doubles) {
  // Up to 2^53 the units are a double, so that one division rounds correctly.
  constexpr std::uint64_t kExact = std::uint64_t{1} << 53;
  if (!values.doubles.empty()) {
    std::copy_n(values.doubles.begin() + range.begin, range.size(), doubles.begin() + range.begin);
    return;
  }
  const bool divides = values.holds_units() && has_exact_power(values.decimals);
  std::uint64_t beyond = 0;
  if (divides) {
    const double power = to_double({1, values.decimals});
    const std::int64_t* const units = values.units.data();
    for (int i = range.begin; i < range.end; ++i) {
      doubles[i] = static_cast<double>(units[i]) / power;
      beyond |= (units[i] + kExact) / (2 * kExact);
    }
    if (beyond == 0) return;
  }
  for (int i = range.begin; i < range.end; ++i) {
    if (!divides || values.units[i] + kExact >= 2 * kExact) doubles[i] = to_double(values[i]);
  }
}

}  // namespace pdn
