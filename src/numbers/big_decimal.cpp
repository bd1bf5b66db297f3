#include "numbers/big_decimal.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/array.hpp"

namespace pdn {
namespace {

constexpr int kLimbDigits = 9;
constexpr std::array<std::int64_t, kLimbDigits + 1> kPowers{
    1, 10, 100, 1'000, 10'000, 100'000, 1'000'000, 10'000'000, 100'000'000, 1'000'000'000};
constexpr std::int64_t kBase = kPowers.back();
constexpr int kLeadingLimbs = BigDecimal::kRoundedDigits / kLimbDigits;

}  // namespace

BigDecimal::BigDecimal(const Decimal& value) {
  if (value.digits == 0) return;
  const int shift = (value.exponent % kLimbDigits + kLimbDigits) % kLimbDigits;
  first_ = (value.exponent - shift) / kLimbDigits;
  limbs_.reserve(kLeadingLimbs + 2);
  Int128 rest = value.digits;
  for (; rest != static_cast<std::int64_t>(rest); rest /= kBase) {
    limbs_.push_back(static_cast<std::int64_t>(rest % kBase) * kPowers[shift]);
  }
  for (auto word = static_cast<std::int64_t>(rest); word != 0; word /= kBase) {
    limbs_.push_back(word % kBase * kPowers[shift]);
  }
  normalise();
}

BigDecimal& BigDecimal::add(const BigDecimal& other, int factor) {
  if (other.limbs_.empty()) return *this;
  if (limbs_.empty()) first_ = other.first_;
  if (other.first_ < first_) {
    limbs_.insert(limbs_.begin(), first_ - other.first_, 0);
    first_ = other.first_;
  }
  const int offset = other.first_ - first_;
  limbs_.resize(std::max(limbs_.size(), offset + other.limbs_.size()));
  for (int i = 0; i < count_of(other.limbs_); ++i) limbs_[offset + i] += factor * other.limbs_[i];
  normalise();
  return *this;
}

BigDecimal operator*(const BigDecimal& left, const BigDecimal& right) {
  BigDecimal product;
  product.first_ = left.first_ + right.first_;
  product.limbs_.resize(left.limbs_.size() + right.limbs_.size());
  for (int i = 0; i < count_of(left.limbs_); ++i) {
    for (int j = 0; j < count_of(right.limbs_); ++j) {
      const std::int64_t term = left.limbs_[i] * right.limbs_[j];
      product.limbs_[i + j] += term % kBase;
      product.limbs_[i + j + 1] += term / kBase;
    }
  }
  product.normalise();
  return product;
}

// Takes limbs of any size and sign. Once the carries are made, the leading limb outweighs all
// others and gives the sign; limbs of the other sign then borrow from the next.
void BigDecimal::normalise() {
  const auto drop_leading_zeros = [&] {
    while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
  };
  std::int64_t carry = 0;
  for (std::int64_t& limb : limbs_) {
    limb += carry;
    carry = limb / kBase;
    limb %= kBase;
  }
  if (carry != 0) limbs_.push_back(carry);
  drop_leading_zeros();
  const int direction = sign();
  for (int i = 0; i + 1 < count_of(limbs_); ++i) {
    if (limbs_[i] * direction >= 0) continue;
    limbs_[i] += direction * kBase;
    limbs_[i + 1] -= direction;
  }
  drop_leading_zeros();
  const auto lowest =
      std::find_if(limbs_.begin(), limbs_.end(), [](std::int64_t limb) { return limb != 0; });
  first_ += static_cast<int>(lowest - limbs_.begin());
  limbs_.erase(limbs_.begin(), lowest);
}

BigDecimal BigDecimal::magnitude() const {
  BigDecimal size = *this;
  for (std::int64_t& limb : size.limbs_) limb = std::abs(limb);
  return size;
}

int BigDecimal::last_place() const {
  return without_trailing_zeros({limbs_.front(), first_ * kLimbDigits}).exponent;
}

Decimal BigDecimal::truncated() const {
  if (limbs_.empty()) return {};
  const int lowest = std::max(count_of(limbs_) - kLeadingLimbs, 0);
  Decimal value{0, (first_ + lowest) * kLimbDigits};
  for (int i = count_of(limbs_) - 1; i >= lowest; --i) {
    value.digits = value.digits * kBase + limbs_[i];
  }
  return value;
}

Decimal BigDecimal::rounded() const {
  Decimal value = truncated();
  if (count_of(limbs_) > kLeadingLimbs) {
    const int more = kRoundedDigits - order_of({value.digits});
    const Decimal next{limbs_[limbs_.size() - kLeadingLimbs - 1], -kLimbDigits};
    value.digits = value.digits * kPowers[more] + to_units(next, more).value_or(0);
    value.exponent -= more;
  }
  return without_trailing_zeros(value);
}

double error_bound(const BigDecimal& error) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  const double nearest = std::min(to_double(error.rounded()), kLargest);
  return BigDecimal(decimal_of(nearest)) < error ? std::nextafter(nearest, kLargest) : nearest;
}

void ProductSum::add(const Decimal& left, const Decimal& right) {
  Decimal term{0, left.exponent + right.exponent};
  if (__builtin_mul_overflow(left.digits, right.digits, &term.digits)) {
    rest_ += BigDecimal(left) * right;
    return;
  }
  Decimal& part = parts_[static_cast<unsigned>(term.exponent) % kParts];
  Int128 sum = 0;
  if (part.exponent == term.exponent && !__builtin_add_overflow(part.digits, term.digits, &sum)) {
    part.digits = sum;
    return;
  }
  rest_ += part;
  part = term;
}

BigDecimal ProductSum::total() const {
  BigDecimal sum = rest_;
  for (const Decimal& part : parts_) sum += part;
  return sum;
}

}  // namespace pdn
