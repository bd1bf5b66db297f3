#include "support/integers.hpp"

#include <algorithm>

namespace pdn {

std::string to_text(Int128 value) {
  const bool negative = value < 0;
  std::string text;
  // Digit by digit with the sign kept, since the lowest value cannot be negated.
  do {
    const int digit = static_cast<int>(value % 10);
    text += static_cast<char>('0' + (negative ? -digit : digit));
    value /= 10;
  } while (value != 0);
  if (negative) text += '-';
  std::reverse(text.begin(), text.end());
  return text;
}

}  // namespace pdn
