#pragma once

#include <span>

#include "model/decimal.hpp"
#include "network/problem.hpp"
#include "support/monitor.hpp"

namespace pdn {

// Infinity is kept as the integer problem keeps it.
inline bool is_unlimited(const Decimal& value) {
  return value.exponent == 0 && magnitude(value.digits) == kUnlimited;
}

// Every decimal of this many digits survives a trip through a double. A longer one that came
// from a double was most likely rounded.
inline constexpr int kShortDigits = 15;

// The cause for refusing an arc.
inline constexpr const char* kForbiddenYetForced =
    "an infinite cost forbids any flow, but the bounds do not allow a flow of 0";

// Decimals of 64 bits. While all are int64_t they take no more memory, and the solver reads them
// where they are.
class Column {
 public:
  void reserve(std::size_t count) { digits_.reserve(count); }
  void fill(std::size_t count, std::int64_t value) { digits_.assign(count, value); }
  void push_back(const Decimal& value) {
    digits_.push_back(0);
    if (!exponents_.empty()) exponents_.push_back(0);
    set(size() - 1, value);
  }
  // The order of the value must be within kMaxOrder.
  void set(int index, const Decimal& value) {
    digits_[index] = static_cast<std::int64_t>(value.digits);
    if (value.exponent != 0 || digits_[index] != value.digits || !exponents_.empty()) {
      set_with_exponent(index, value);
    }
  }
  void mark_approximate() { is_approximate_ = true; }

  [[nodiscard]] int size() const { return count_of(digits_); }
  [[nodiscard]] Decimal operator[](int index) const {
    return {digits_[index], exponents_.empty() ? 0 : exponents_[index]};
  }
  [[nodiscard]] bool holds_integers() const { return exponents_.empty(); }
  // The values, if it holds integers.
  [[nodiscard]] std::span<const std::int64_t> digits() const { return digits_; }
  // The most that a value has after the point.
  [[nodiscard]] int decimals() const { return decimals_; }
  // Whether a value stands for a number with more digits than are kept.
  [[nodiscard]] bool is_approximate() const { return is_approximate_; }

 private:
  void set_with_exponent(int index, const Decimal& value);

  Array<std::int64_t> digits_;
  Array<std::int16_t> exponents_;
  int decimals_ = 0;
  bool is_approximate_ = false;
};

// A problem in decimals. No upper bound is below its lower bound, and the columns are full.
// An unlimited cost forbids its arc, whose bounds then allow a flow of 0.
struct DecimalProblem {
  Array<Node> tail;
  Array<Node> head;
  Column supply;
  Column cost;
  Column lower;
  Column upper;
  Node index_base = 1;
  bool is_from_doubles = false;

  // Whether supplies that do not quite balance may owe that to rounding.
  [[nodiscard]] bool supplies_look_rounded() const;
};

// A view of the caller's doubles, as Problem is of integers.
struct RealProblem {
  std::span<const Node> tail;
  std::span<const Node> head;
  std::span<const double> supply;
  std::span<const double> cost;
  std::span<const double> lower;
  std::span<const double> upper;
  Node index_base = 0;
};

// Throws a Failure for NaN, for infinity where it has no meaning, and for bounds that cross.
DecimalProblem to_decimals(const RealProblem& problem, Monitor& monitor);

}  // namespace pdn
