#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "numbers/decimal.hpp"

namespace pdn {

// A decimal of any length, with exact arithmetic: 1e300 + 1e-300 keeps both terms.
class BigDecimal {
 public:
  // Results are handed out with this many significant digits, which fit a Decimal.
  static constexpr int kRoundedDigits = 36;

  BigDecimal() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): every Decimal is one, and sums mix the two
  BigDecimal(const Decimal& value);

  BigDecimal& operator+=(const BigDecimal& other) { return add(other, 1); }
  BigDecimal& operator-=(const BigDecimal& other) { return add(other, -1); }
  friend BigDecimal operator*(const BigDecimal& left, const BigDecimal& right);

  [[nodiscard]] int sign() const { return limbs_.empty() ? 0 : (limbs_.back() > 0 ? 1 : -1); }
  [[nodiscard]] BigDecimal magnitude() const;
  // The power of ten of the last digit that is not zero, for a value other than zero.
  [[nodiscard]] int last_place() const;
  // The leading 28 digits or more, without the rest.
  [[nodiscard]] Decimal truncated() const;
  // The nearest number of kRoundedDigits.
  [[nodiscard]] Decimal rounded() const;

 private:
  BigDecimal& add(const BigDecimal& other, int factor);
  void normalise();

  // The value is the sum of limbs_[i] * 10^(9 * (first_ + i)). All limbs have its sign and at most
  // nine digits, and those at the ends are not zero.
  std::vector<std::int64_t> limbs_;
  int first_ = 0;
};

inline BigDecimal operator+(BigDecimal left, const BigDecimal& right) {
  left += right;
  return left;
}
inline BigDecimal operator-(BigDecimal left, const BigDecimal& right) {
  left -= right;
  return left;
}
inline bool operator<(const BigDecimal& left, const BigDecimal& right) {
  return (left - right).sign() < 0;
}
inline bool operator>(const BigDecimal& left, const BigDecimal& right) { return right < left; }

// A finite double that is no less than this error, unless that is beyond all doubles.
double error_bound(const BigDecimal& error);

// An exact sum of products, such as the cost of a flow. Terms with the same exponent are added in
// 128 bits for as long as those last, which is many times faster than BigDecimal alone.
class ProductSum {
 public:
  void add(const Decimal& left, const Decimal& right);
  ProductSum& operator+=(const ProductSum& other) {
    rest_ += other.total();
    return *this;
  }
  [[nodiscard]] BigDecimal total() const;

 private:
  static constexpr unsigned kParts = 32;

  std::array<Decimal, kParts> parts_{};  // by exponent, modulo their number
  BigDecimal rest_;
};

}  // namespace pdn
