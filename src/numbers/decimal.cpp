#include "numbers/decimal.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "numbers/double_kernels.hpp"

#include "support/power_of_ten.hpp"

namespace pdn {
namespace {

constexpr int kMostDigits = 38;
constexpr auto kPowersOfTen = [] {
  std::array<Int128, kMostDigits + 1> powers{1};
  for (int i = 1; i <= kMostDigits; ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();
constexpr Int128 kMostBeforeAnotherDigit = ((Int128{1} << 126) - 5) / 5;

bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
bool fits_64_bits(Int128 value) { return value == static_cast<std::int64_t>(value); }

// Returns whether the sign was a minus.
bool take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

// Appends the leading digits of the text to the value, and returns how many there were.
int take_digits(std::string_view& text, Decimal& value) {
  int count = 0;
  // In 64 bits for as long as they last, which is several times faster.
  constexpr std::int64_t kMostInOneWord = INT64_MAX / 10 - 1;
  if (value.digits <= kMostInOneWord) {
    auto word = static_cast<std::int64_t>(value.digits);
    for (; count < std::ssize(text) && is_digit(text[count]) && word <= kMostInOneWord; ++count) {
      word = word * 10 + (text[count] - '0');
    }
    value.digits = word;
    text.remove_prefix(count);
  }
  for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1), ++count) {
    if (value.digits <= kMostBeforeAnotherDigit) {
      value.digits = value.digits * 10 + (text.front() - '0');
    } else {
      ++value.exponent;
      if (text.front() != '0') value.digits |= 1;
    }
  }
  return count;
}

std::optional<int> parse_exponent(std::string_view text) {
  // Far outside every limit, and safe to add to.
  constexpr int kHuge = 100'000'000;
  const bool negative = take_sign(text);
  if (text.empty() || !std::all_of(text.begin(), text.end(), is_digit)) return std::nullopt;
  int exponent = 0;
  for (const char digit : text) exponent = std::min(exponent * 10 + (digit - '0'), kHuge);
  return negative ? -exponent : exponent;
}

Int128 divide(Int128 value, Int128 divisor, Rounding rounding) {
  const Int128 quotient =
      fits_64_bits(value) && fits_64_bits(divisor)
          ? static_cast<std::int64_t>(value) / static_cast<std::int64_t>(divisor)
          : value / divisor;
  const Int128 rest = value - quotient * divisor;
  if (rounding == Rounding::kDown) return quotient - (rest < 0 ? 1 : 0);
  if (rounding == Rounding::kUp) return quotient + (rest > 0 ? 1 : 0);
  if (magnitude(rest) < divisor / 2) return quotient;
  return quotient + (rest < 0 ? -1 : 1);
}

// 5^27 is the last power of five within 63 bits.
constexpr int kMostFifths = 27;

// digits / 10^decimals. The quotient gets 63 bits or more, and a remainder makes the last one odd,
// so that it rounds to 53 bits as the exact one would.
double nearest_quotient(std::int64_t digits, int decimals) {
  const Int128 size = magnitude(digits);
  const int shift = 63 + std::countl_zero(static_cast<std::uint64_t>(size));
  const Int128 divisor = kPowersOfTen[decimals] >> decimals;
  const Int128 quotient = (size << shift) / divisor;
  const Int128 odd = quotient | (quotient * divisor != size << shift ? 1 : 0);
  return std::ldexp(static_cast<double>(digits < 0 ? -odd : odd), -shift - decimals);
}

}  // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
  const bool negative = take_sign(text);
  Decimal value;
  int digits = take_digits(text, value);
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    const int decimals = take_digits(text, value);
    value.exponent -= decimals;
    digits += decimals;
  }
  if (digits == 0) return std::nullopt;
  if (!text.empty()) {
    if (text.front() != 'e' && text.front() != 'E') return std::nullopt;
    const std::optional<int> exponent = parse_exponent(text.substr(1));
    if (!exponent) return std::nullopt;
    value.exponent += *exponent;
  }
  if (value.digits == 0) return Decimal{};
  return Decimal{negative ? -value.digits : value.digits, value.exponent};
}

Decimal decimal_of(double value) {
  if (std::abs(value) < 0x1p63) {
    const auto whole = static_cast<std::int64_t>(value);
    if (static_cast<double>(whole) == value) return {whole};
  }
  if (!std::isfinite(value)) return {};
  std::array<char, 32> text{};
  const char* end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  // The text is [-]D[.DIGITS]e+DD[D] with at most 17 digits, which needs little of parse_decimal.
  const char* next = text.data() + (value < 0 ? 1 : 0);
  const char* const mark = end - (end[-4] == 'e' ? 4 : 5);
  std::int64_t digits = *next++ - '0';
  if (next < mark) ++next;
  const auto decimals = static_cast<int>(mark - next);
  for (; next < mark; ++next) digits = digits * 10 + (*next - '0');
  int exponent = 0;
  for (next = mark + 2; next < end; ++next) exponent = exponent * 10 + (*next - '0');
  return {value < 0 ? -digits : digits, (mark[1] == '-' ? -exponent : exponent) - decimals};
}

int order_of(const Decimal& value) {
  const Int128 size = magnitude(value.digits);
  const auto high = static_cast<std::uint64_t>(size >> 64);
  const int bits = high != 0 ? 128 - std::countl_zero(high)
                             : 64 - std::countl_zero(static_cast<std::uint64_t>(size));
  // 1233 / 4096 is just below log10(2), so this is the number of digits or one less.
  const int least = bits * 1233 >> 12;
  return least + (size >= kPowersOfTen[least] ? 1 : 0) + value.exponent;
}

Decimal without_trailing_zeros(Decimal value) {
  if (value.digits == 0) return {};
  for (;; ++value.exponent) {
    const Int128 tens = divide(value.digits, 10, Rounding::kDown);
    if (tens * 10 != value.digits) return value;
    value.digits = tens;
  }
}

int decimals_of(Decimal value) {
  return value.exponent < 0 ? std::max(-without_trailing_zeros(value).exponent, 0) : 0;
}

std::optional<Int128> to_units(const Decimal& value, int decimals, Rounding rounding) {
  const int shift = value.exponent + decimals;
  if (shift == 0 || value.digits == 0) return value.digits;
  // Any value below half a unit rounds as a tenth of one does.
  if (shift < -kMostDigits) return divide(value.digits < 0 ? -1 : 1, 10, rounding);
  if (shift < 0) return divide(value.digits, kPowersOfTen[-shift], rounding);
  if (shift <= kWordDigits && fits_64_bits(value.digits)) return value.digits * kPowersOfTen[shift];
  Int128 units = 0;
  if (shift > kMostDigits || __builtin_mul_overflow(value.digits, kPowersOfTen[shift], &units)) {
    return std::nullopt;
  }
  return units;
}

std::int64_t to_clamped_units(const Decimal& value, int decimals, std::int64_t limit,
                              Rounding rounding) {
  const Int128 units =
      to_units(value, decimals, rounding).value_or(value.digits < 0 ? -limit : limit);
  return static_cast<std::int64_t>(std::clamp<Int128>(units, -limit, limit));
}

bool is_less(Decimal left, Decimal right) {
  const int decimals = -std::min(left.exponent, right.exponent);
  const std::optional<Int128> left_units = to_units(left, decimals);
  const std::optional<Int128> right_units = to_units(right, decimals);
  if (!left_units) return left.digits < 0;
  if (!right_units) return right.digits > 0;
  return *left_units < *right_units;
}

std::optional<std::int64_t> to_integer(const Decimal& value) {
  if (value.exponent == 0 && fits_64_bits(value.digits))
    return static_cast<std::int64_t>(value.digits);
  const std::optional<Int128> whole = to_units(value, 0);
  if (decimals_of(value) > 0 || !whole || !fits_64_bits(*whole)) return std::nullopt;
  return static_cast<std::int64_t>(*whole);
}

double to_double(const Decimal& value) {
  // Up to here both factors are doubles, so one operation rounds correctly.
  if (magnitude(value.digits) <= Int128{1} << 53 &&
      std::abs(value.exponent) <= kLargestExactPower) {
    const auto digits = static_cast<double>(static_cast<std::int64_t>(value.digits));
    const auto power = static_cast<double>(kPowersOfTen[std::abs(value.exponent)]);
    return value.exponent < 0 ? digits / power : digits * power;
  }
  if (value.digits == 0) return 0;
  if (fits_64_bits(value.digits) && value.exponent <= 0 && value.exponent >= -kMostFifths) {
    return nearest_quotient(static_cast<std::int64_t>(value.digits), -value.exponent);
  }
  const std::string text = to_text(Decimal{value.digits}) + 'e' + std::to_string(value.exponent);
#ifdef __cpp_lib_to_chars
  // What is out of range is left as it is set here.
  double result = value.exponent < 0 ? 0 : std::numeric_limits<double>::infinity();
  if (value.digits < 0) result = -result;
  std::from_chars(text.data(), text.data() + text.size(), result);
  return result;
#else
  // libc++ has no from_chars for doubles. The text has no point, so the locale has no say.
  return std::strtod(text.c_str(), nullptr);
#endif
}

double estimate_of(const Decimal& value) {
  if (value.digits == 0) return 0;
  constexpr int kMostExponent = 290;
  if (std::abs(value.exponent) > kMostExponent) {
    const double size =
        std::max(std::abs(to_double(value)), std::numeric_limits<double>::denorm_min());
    return value.digits < 0 ? -size : size;
  }
  const double digits = fits_64_bits(value.digits)
                            ? static_cast<double>(static_cast<std::int64_t>(value.digits))
                            : static_cast<double>(value.digits);
  return times_power_of_ten(digits, value.exponent);
}

std::string to_text(Decimal value) {
  std::string text = fits_64_bits(value.digits)
                         ? std::to_string(static_cast<std::int64_t>(value.digits))
                         : to_text(value.digits);
  if (value.digits == 0) return text;
  if (value.exponent >= 0) return text.append(value.exponent, '0');
  const std::size_t sign = value.digits < 0 ? 1 : 0;
  const auto decimals = static_cast<std::size_t>(-value.exponent);
  if (text.size() <= sign + decimals) text.insert(sign, sign + decimals + 1 - text.size(), '0');
  text.insert(text.size() - decimals, 1, '.');
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text;
}

}  // namespace pdn
