#include "io/printable.hpp"

#include <algorithm>

#include "io/utf8.hpp"

namespace pdn {
namespace {

bool is_visible(char32_t code) {
  const bool is_control = code < 0x20 || (code >= 0x7f && code <= 0xa0);
  // Odd spaces, line separators, and marks that turn the direction of writing.
  const bool is_layout = (code >= 0x2000 && code <= 0x200f) || (code >= 0x2028 && code <= 0x202f) ||
                         (code >= 0x205f && code <= 0x206f) || code == 0xfeff;
  return !is_control && !is_layout;
}

}  // namespace

std::string printable(std::string_view text, std::size_t most) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string shown;
  while (!text.empty()) {
    if (shown.size() >= most) return shown + "...";
    const char* const start = text.data();
    const std::optional<char32_t> code = take_utf8(text);
    const std::string_view bytes(start, text.data());
    if (code && is_visible(*code)) {
      shown += bytes;
      continue;
    }
    for (const unsigned char byte : bytes) shown += {'\\', 'x', kHex[byte / 16], kHex[byte % 16]};
  }
  return shown;
}

bool is_word(std::string_view word, std::string_view lower_case) {
  return std::equal(word.begin(), word.end(), lower_case.begin(), lower_case.end(),
                    [](char given, char wanted) {
                      return (given >= 'A' && given <= 'Z' ? given - 'A' + 'a' : given) == wanted;
                    });
}

}  // namespace pdn
