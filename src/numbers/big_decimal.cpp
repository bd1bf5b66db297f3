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
constexpr Int128 kMostSmall = Int128{1} << 125;
constexpr int kLeadingLimbs = BigDecimal::kRoundedDigits / kLimbDigits;

}  // namespace

// The form with limbs, of which some may have too many digits.
BigDecimal BigDecimal::in_limbs() const {
  if (small_.digits == 0) return *this;
  BigDecimal result;
  const int shift = (small_.exponent % kLimbDigits + kLimbDigits) % kLimbDigits;
  result.first_ = (small_.exponent - shift) / kLimbDigits;
  result.limbs_.reserve(kLeadingLimbs + 2);
  Int128 rest = small_.digits;
  for (; rest != static_cast<std::int64_t>(rest); rest /= kBase) {
    result.limbs_.push_back(static_cast<std::int64_t>(rest % kBase) * kPowers[shift]);
  }
  for (auto word = static_cast<std::int64_t>(rest); word != 0; word /= kBase) {
    result.limbs_.push_back(word % kBase * kPowers[shift]);
  }
  return result;
}

bool BigDecimal::add_small(const Decimal& other, int factor) {
  const int exponent =
      small_.digits == 0 ? other.exponent : std::min(small_.exponent, other.exponent);
  const std::optional<Int128> own = to_units(small_, -exponent);
  const std::optional<Int128> term = to_units(other, -exponent);
  if (!own || !term || pdn::magnitude(*own) > kMostSmall || pdn::magnitude(*term) > kMostSmall) {
    return false;
  }
  small_ = {*own + factor * *term, exponent};
  return true;
}

BigDecimal& BigDecimal::add(const BigDecimal& other, int factor) {
  if (other.sign() == 0) return *this;
  if (limbs_.empty() && other.limbs_.empty() && add_small(other.small_, factor)) return *this;
  const BigDecimal term = other.in_limbs();
  if (limbs_.empty()) *this = in_limbs();
  if (limbs_.empty()) first_ = term.first_;
  if (term.first_ < first_) {
    limbs_.insert(limbs_.begin(), first_ - term.first_, 0);
    first_ = term.first_;
  }
  const int offset = term.first_ - first_;
  limbs_.resize(std::max(limbs_.size(), offset + term.limbs_.size()));
  for (int i = 0; i < count_of(term.limbs_); ++i) limbs_[offset + i] += factor * term.limbs_[i];
  normalise();
  return *this;
}

BigDecimal operator*(const BigDecimal& left, const BigDecimal& right) {
  Decimal small{0, left.small_.exponent + right.small_.exponent};
  if (left.limbs_.empty() && right.limbs_.empty() &&
      !__builtin_mul_overflow(left.small_.digits, right.small_.digits, &small.digits)) {
    return small;
  }
  BigDecimal first = left.in_limbs();
  BigDecimal second = right.in_limbs();
  first.carry();
  second.carry();
  BigDecimal product;
  product.first_ = first.first_ + second.first_;
  product.limbs_.resize(first.limbs_.size() + second.limbs_.size());
  for (int i = 0; i < count_of(first.limbs_); ++i) {
    for (int j = 0; j < count_of(second.limbs_); ++j) {
      const std::int64_t term = first.limbs_[i] * second.limbs_[j];
      product.limbs_[i + j] += term % kBase;
      product.limbs_[i + j + 1] += term / kBase;
    }
  }
  product.normalise();
  return product;
}

void BigDecimal::carry() {
  std::int64_t carried = 0;
  for (std::int64_t& limb : limbs_) {
    limb += carried;
    carried = limb / kBase;
    limb %= kBase;
  }
  if (carried != 0) limbs_.push_back(carried);
}

// Takes limbs of any size and sign. Once the carries are made, the leading limb outweighs all
// others and gives the sign; limbs of the other sign then borrow from the next.
void BigDecimal::normalise() {
  const auto drop_leading_zeros = [&] {
    while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
  };
  carry();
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
  if (limbs_.empty() || count_of(limbs_) > kLeadingLimbs) return;
  small_ = truncated();
  limbs_.clear();
}

BigDecimal BigDecimal::magnitude() const {
  BigDecimal size = *this;
  size.small_ = pdn::magnitude(small_);
  for (std::int64_t& limb : size.limbs_) limb = std::abs(limb);
  return size;
}

Decimal BigDecimal::truncated() const {
  if (limbs_.empty()) return small_;
  const int lowest = std::max(count_of(limbs_) - kLeadingLimbs, 0);
  Decimal value{0, (first_ + lowest) * kLimbDigits};
  for (int i = count_of(limbs_) - 1; i >= lowest; --i) {
    value.digits = value.digits * kBase + limbs_[i];
  }
  if (lowest > 0 && value.digits % 2 == 0) value.digits += sign();
  return value;
}

Decimal BigDecimal::rounded() const {
  if (sign() == 0) return {};
  const Decimal leading = truncated();
  const int decimals = kRoundedDigits - order_of(leading);
  if (limbs_.empty() && decimals >= -leading.exponent) return leading;
  const Decimal kept{to_units(leading, decimals).value_or(0), -decimals};
  const Int128 rest = to_units((*this - kept).truncated(), decimals).value_or(0);
  return without_trailing_zeros({kept.digits + rest, -decimals});
}

double error_bound(const BigDecimal& error) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  const double nearest = std::min(to_double(error.rounded()), kLargest);
  return error.sign() == 0 ? 0 : std::nextafter(std::nextafter(nearest, kLargest), kLargest);
}

void ProductSum::add(const Decimal& left, const Decimal& right) {
  Decimal term{0, left.exponent + right.exponent};
  if (__builtin_mul_overflow(left.digits, right.digits, &term.digits)) {
    const bool is_left_longer = magnitude(left.digits) > magnitude(right.digits);
    const Decimal& longer = is_left_longer ? left : right;
    const Decimal& other = is_left_longer ? right : left;
    const Int128 high = longer.digits / kWordSize;
    add(other, {high, longer.exponent + kWordDigits});
    return add(other, {longer.digits - high * kWordSize, longer.exponent});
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
