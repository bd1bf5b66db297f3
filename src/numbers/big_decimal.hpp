#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "numbers/decimal.hpp"

namespace pdn {

// A decimal of any length, with exact arithmetic: 1e300 + 1e-300 keeps both terms. A
// value that fits a Decimal stays one, and needs no memory of its own.
class BigDecimal {
 public:
  // Results are handed out with this many significant digits, which fit a Decimal.
  static constexpr int kRoundedDigits = 36;

  BigDecimal() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): every Decimal is one, and sums mix the two
  BigDecimal(const Decimal& value) : small_(value) {}

  BigDecimal& operator+=(const BigDecimal& other) { return add(other, 1); }
  BigDecimal& operator-=(const BigDecimal& other) { return add(other, -1); }
  friend BigDecimal operator*(const BigDecimal& left, const BigDecimal& right);

  [[nodiscard]] int sign() const {
    const Int128 leading = limbs_.empty() ? small_.digits : limbs_.back();
    return int{leading > 0} - int{leading < 0};
  }
  [[nodiscard]] BigDecimal magnitude() const;
  // The leading 28 digits or more. If others are left out the last is odd, so that the result
  // rounds to fewer digits as the value does.
  [[nodiscard]] Decimal truncated() const;
  [[nodiscard]] double estimate() const { return estimate_of(truncated()); }
  // The nearest number of kRoundedDigits.
  [[nodiscard]] Decimal rounded() const;

 private:
  friend class ProductSum;

  BigDecimal& add(const BigDecimal& other, int factor);
  bool add_small(const Decimal& other, int factor);
  [[nodiscard]] BigDecimal in_limbs() const;
  void carry();
  void normalise();

  Decimal small_;  // the value, if there are no limbs
  // Otherwise it is the sum of limbs_[i] * 10^(9 * (first_ + i)). All limbs have its sign and at
  // most nine digits, and those at the ends are not zero.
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

// A finite double that is no less than this error, whether it is read in binary or as its shortest
// decimal, unless the error is beyond all doubles.
double error_bound(const BigDecimal& error);

// An exact sum of products, such as the cost of a flow. Terms with the same exponent are added in
// 128 bits for as long as those last, which is many times faster than BigDecimal alone.
class ProductSum {
 public:
  void add(const Decimal& left, const Decimal& right);
  void add_long(const Decimal& left, const BigDecimal& right) {
    if (right.limbs_.empty()) return add(left, right.small_);
    rest_ += right * left;
  }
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
