#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <span>
#include <vector>

#include "network/problem.hpp"
#include "numbers/decimal.hpp"

namespace pdn {

class Sweep;

// Infinity is kept as the integer problem keeps it.
inline bool is_unlimited(const Decimal& value) {
  return value.exponent == 0 && magnitude(value.digits) == kUnlimited;
}

// Every decimal of this many digits survives a trip through a double. A longer one that came
// from a double was most likely rounded.
inline constexpr int kShortDigits = 15;

// Numbers with the same sign, order of magnitude and last decimal place.
struct Group {
  int order;
  int decimals;  // negative only beyond 64 bits
  bool is_negative;
  std::int64_t count;

  [[nodiscard]] bool has_more_digits_than(int digits) const {
    return decimals > 0 && order + decimals > digits;
  }
};

// Decimals of 64 bits, in one of three forms:
// - Stored. While all are int64_t they take no more memory, and the solver reads them in place.
// - A view of doubles. To read one by its index is slow; whole passes use double_kernels.hpp.
// - Absent: bounds that the caller left out.
class Column {
 public:
  Column() = default;
  // The doubles must outlive it, and hold no NaN.
  Column(std::span<const double> doubles, Sweep& sweep);
  static Column absent(int size, std::int64_t value);

  // These four are for a stored column.
  void reserve(std::size_t count) { digits_.reserve(count); }
  void fill(std::size_t count, std::int64_t value) { digits_.assign(count, value); }
  void push_back(const Decimal& value) {
    digits_.push_back(0);
    if (!exponents_.empty()) exponents_.push_back(0);
    set(count_of(digits_) - 1, value);
  }
  // The order of the value must be within kMaxOrder.
  void set(int index, const Decimal& value) {
    digits_[index] = static_cast<std::int64_t>(value.digits);
    if (value.exponent != 0 || digits_[index] != value.digits || !exponents_.empty()) {
      set_with_exponent(index, value);
    }
  }

  [[nodiscard]] int size() const { return count_of(digits_) + count_of(doubles_) + absent_; }
  [[nodiscard]] Decimal operator[](int index) const {
    if (digits_.empty()) return doubles_.empty() ? Decimal{default_} : read(doubles_[index]);
    return {digits_[index], exponents_.empty() ? 0 : exponents_[index]};
  }
  // As estimate_of, with infinity for what is unlimited.
  [[nodiscard]] double estimate(int index) const {
    if (!doubles_.empty()) return doubles_[index];
    const Decimal value = (*this)[index];
    if (is_unlimited(value)) return value.digits > 0 ? HUGE_VAL : -HUGE_VAL;
    return std::clamp(estimate_of(value), -DBL_MAX, DBL_MAX);
  }
  [[nodiscard]] bool is_absent() const { return absent_ > 0; }
  [[nodiscard]] bool holds_integers() const { return holds_integers_; }
  // The values, if it stores integers.
  [[nodiscard]] std::span<const std::int64_t> digits() const { return digits_; }
  // Empty unless it is a view.
  [[nodiscard]] std::span<const double> doubles() const { return doubles_; }
  // The most that a value has after the point, or one more for a double of 16 digits.
  [[nodiscard]] int decimals() const { return decimals_; }
  // Whether a value stands for a number with more digits than are kept.
  [[nodiscard]] bool is_approximate() const { return is_approximate_; }
  // Of all values but zeros and infinities, by rising order. A stored column counts them anew.
  [[nodiscard]] std::vector<Group> groups(Sweep& sweep) const;

 private:
  static Decimal read(double value);
  void set_with_exponent(int index, const Decimal& value);

  Array<std::int64_t> digits_;
  Array<std::int16_t> exponents_;
  std::span<const double> doubles_;
  std::vector<Group> groups_;  // of the doubles
  int absent_ = 0;
  std::int64_t default_ = 0;
  int decimals_ = 0;
  bool holds_integers_ = true;
  bool is_approximate_ = false;
};

}  // namespace pdn
