#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "numbers/rounding.hpp"
#include "support/integers.hpp"

namespace pdn {

// The number digits * 10^exponent. Inner loops pass it by reference: copying one that was just
// built stalls the processor.
struct Decimal {
  Int128 digits = 0;
  int exponent = 0;
};

// Past the range of doubles, so that every double is a Decimal and text stays short.
inline constexpr int kMaxOrder = 330;

// The digits that a 64-bit number can always hold: 10^18 is just below kMaxCost, half of
// kMaxPotential and a quarter of kMaxFlow.
inline constexpr int kWordDigits = 18;
inline constexpr std::int64_t kWordSize = 1'000'000'000'000'000'000;

// Reads [+-]digits[.digits][e[+-]digits]. Digits that do not fit 128 bits leave the last one odd,
// so that a long number never passes for a short one.
std::optional<Decimal> parse_decimal(std::string_view text);

// The shortest decimal that reads back as this finite double; whole numbers below 2^63 exactly.
Decimal decimal_of(double value);

// The k with 10^(k-1) <= |value| < 10^k, for a value other than zero.
int order_of(const Decimal& value);

// The digits needed after the point; 0 for a whole number.
int decimals_of(Decimal value);

// The same number with the fewest digits.
Decimal without_trailing_zeros(Decimal value);

// The digits from the first to the last that is not zero.
inline int significant_digits(const Decimal& value) {
  return order_of({without_trailing_zeros(value).digits});
}

// value * 10^decimals as a whole number; empty if that leaves 128 bits.
std::optional<Int128> to_units(const Decimal& value, int decimals,
                               Rounding rounding = Rounding::kNearest);

// As to_units, but held within -limit to limit.
std::int64_t to_clamped_units(const Decimal& value, int decimals, std::int64_t limit,
                              Rounding rounding = Rounding::kNearest);

bool is_less(Decimal left, Decimal right);

// Empty for a fraction and beyond 64 bits.
std::optional<std::int64_t> to_integer(const Decimal& value);
double to_double(const Decimal& value);
// Quicker, and right to two units in the last place. It is zero only if the value is.
double estimate_of(const Decimal& value);
// Exact, with no exponent and no zeros at the end of a fraction.
std::string to_text(Decimal value);

inline Decimal operator-(const Decimal& value) { return {-value.digits, value.exponent}; }
inline Int128 magnitude(Int128 value) { return value < 0 ? -value : value; }
inline Decimal magnitude(const Decimal& value) { return {magnitude(value.digits), value.exponent}; }

// Multiplies doubles by a power of ten that may itself be beyond their range.
class PowerOfTen {
 public:
  explicit PowerOfTen(int exponent)
      : first_(estimate_of({1, exponent / 2})),
        second_(estimate_of({1, exponent - exponent / 2})) {}
  [[nodiscard]] double times(double value) const { return value * first_ * second_; }

 private:
  double first_;
  double second_;
};

// The work of a few operations on decimals, as Monitor counts it.
inline constexpr int kDecimalWork = 16;

}  // namespace pdn
