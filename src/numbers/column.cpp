#include "numbers/column.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "numbers/double_kernels.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

constexpr int kKeptDigits = 18;
// Few enough shapes to stay in the first cache.
constexpr int kBlock = 1024;

// An int64_t if it is one, and else cut to kKeptDigits with no zeros at the end of a fraction. A
// loss leaves the last digit odd, so that any coarser scale sees it.
Decimal shortened(Decimal value) {
  if (value.exponent <= 0 && order_of({value.digits}) <= kKeptDigits) {
    auto digits = static_cast<std::int64_t>(value.digits);
    for (; value.exponent < 0 && digits % 10 == 0; digits /= 10) ++value.exponent;
    return {digits, value.exponent};
  }
  if (const std::optional<std::int64_t> whole = to_integer(value)) return {*whole};
  const int decimals = std::min(decimals_of(value), kKeptDigits - order_of(value));
  const Int128 down = to_units(value, decimals, Rounding::kDown).value_or(0);
  const Int128 up = to_units(value, decimals, Rounding::kUp).value_or(0);
  return {(down & 1) != 0 ? down : up, -decimals};
}

std::int32_t shape_of(const Decimal& value) {
  if (value.digits == 0 || is_unlimited(value)) return kShapeless;
  const int digits = order_of({value.digits});
  return kShapeOfOrderZero + (digits + value.exponent) * kShapesPerOrder +
         digits * kShapesPerDigit + (value.digits < 0 ? 1 : 0);
}

// Counts shapes in a table that reaches only from the least to the largest, to be cheap for a few.
class ShapeCounts {
 public:
  void add(std::span<const std::int32_t> shapes) {
    // kShapeless is 0, so subtracting 1 wraps it to UINT32_MAX, which the minimum ignores.
    std::uint32_t below_least = UINT32_MAX;
    std::int32_t largest = kShapeless;
    for (const std::int32_t shape : shapes) {
      below_least = std::min(below_least, static_cast<std::uint32_t>(shape - 1));
      largest = std::max(largest, shape);
    }
    if (largest == kShapeless) return;
    cover(static_cast<int>(below_least), largest);
    std::uint32_t* const counts = counts_.data();
    const int first = first_;
    for (const std::int32_t shape : shapes) ++counts[std::max(shape - first, 0)];
    counts[0] = 0;
  }

  ShapeCounts& operator+=(const ShapeCounts& other) {
    if (other.counts_.empty()) return *this;
    cover(other.first_, other.first_ + count_of(other.counts_) - 1);
    for (int i = 0; i < count_of(other.counts_); ++i) {
      counts_[other.first_ + i - first_] += other.counts_[i];
    }
    return *this;
  }

  [[nodiscard]] std::vector<Group> groups() const {
    std::vector<Group> groups;
    for (int i = 0; i < count_of(counts_); ++i) {
      if (counts_[i] == 0) continue;
      const int shape = first_ + i;
      const int order = shape / kShapesPerOrder - kShapeOfOrderZero / kShapesPerOrder;
      const int digits = shape % kShapesPerOrder / kShapesPerDigit;
      groups.push_back({order, digits - order, shape % kShapesPerDigit != 0, counts_[i]});
    }
    return groups;
  }

 private:
  void cover(int first, int last) {
    if (counts_.empty()) first_ = first;
    if (first < first_) counts_.insert(counts_.begin(), std::exchange(first_, first) - first, 0);
    counts_.resize(std::max(count_of(counts_), last - first_ + 1), 0);
  }

  int first_ = 0;  // below every shape, so that its place can take what is shapeless
  std::vector<std::uint32_t> counts_;
};

// find(first, shapes) fills in the shapes of the values from `first` on.
template <class Find>
std::vector<Group> count_groups(int count, Sweep& sweep, const Find& find) {
  const auto count_range = [&](Range range, ShapeCounts& counts) {
    std::array<std::int32_t, kBlock> block;
    for (int first = range.begin; first < range.end; first += kBlock) {
      const std::span shapes(block.data(), std::min(kBlock, range.end - first));
      find(first, shapes);
      counts.add(shapes);
    }
  };
  return sweep.sum<ShapeCounts>(count, count_range).groups();
}

}  // namespace

Column::Column(std::span<const double> doubles, Sweep& sweep) : doubles_(doubles) {
  groups_ = count_groups(size(), sweep, [&](int first, std::span<std::int32_t> shapes) {
    const double* const values = doubles.data() + first;
    const bool has_undecided = dispatch(sweep.isa, [&]<Isa I>() {
      return find_shapes<I>(values, count_of(shapes), shapes.data());
    });
    // A huge number that stands for "never" or "plenty" comes again and again.
    double last = 0;
    std::int32_t last_shape = kShapeless;
    for (int i = 0; has_undecided && i < count_of(shapes); ++i) {
      if (shapes[i] != kUndecidedShape) continue;
      if (std::exchange(last, values[i]) != values[i]) last_shape = shape_of(read(last));
      shapes[i] = last_shape;
    }
  });
  for (const Group& group : groups_) {
    decimals_ = std::max(decimals_, group.decimals);
    holds_integers_ = holds_integers_ && group.decimals == 0;
    if (group.has_more_digits_than(kShortDigits)) is_approximate_ = true;
  }
}

Column Column::absent(int size, std::int64_t value) {
  Column column;
  column.absent_ = size;
  column.default_ = value;
  return column;
}

std::vector<Group> Column::groups(Sweep& sweep) const {
  if (digits_.empty()) return groups_;
  return count_groups(size(), sweep, [&](int first, std::span<std::int32_t> shapes) {
    for (std::int32_t& shape : shapes) shape = shape_of((*this)[first++]);
  });
}

Decimal Column::read(double value) {
  if (std::isinf(value)) return {value > 0 ? kUnlimited : -kUnlimited};
  const Decimal decimal = decimal_of(value);
  return decimal.exponent > 0 ? shortened(decimal) : decimal;
}

void Column::set_with_exponent(int index, const Decimal& value) {
  const Decimal kept = shortened(value);
  if (kept.exponent != 0 && exponents_.empty()) {
    holds_integers_ = false;
    exponents_.reserve(digits_.capacity());
    exponents_.assign(digits_.size(), 0);
  }
  digits_[index] = static_cast<std::int64_t>(kept.digits);
  if (!exponents_.empty()) exponents_[index] = static_cast<std::int16_t>(kept.exponent);
  decimals_ = std::max(decimals_, -kept.exponent);
  if (kept.exponent > value.exponent && decimals_of(value) > std::max(-kept.exponent, 0)) {
    is_approximate_ = true;
  }
}

}  // namespace pdn
