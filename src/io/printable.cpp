#include "io/printable.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace pdn {
namespace {

bool is_visible(char32_t code) {
  const bool is_control = code < 0x20 || (code >= 0x7f && code <= 0xa0);
  // Odd spaces, line separators, and marks that turn the direction of writing.
  const bool is_layout = (code >= 0x2000 && code <= 0x200f) || (code >= 0x2028 && code <= 0x202f) ||
                         (code >= 0x205f && code <= 0x206f) || code == 0xfeff;
  const bool is_character = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return is_character && !is_control && !is_layout;
}

// The bytes of the visible character that the text starts with; 0 if there is none.
std::size_t visible_length(std::string_view text) {
  constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length == 0) return is_visible(lead) ? 1 : 0;
  if (length == 1 || length > 4 || length > text.size()) return 0;
  char32_t code = lead & (0x7fU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if ((next & 0xc0) != 0x80) return 0;
    code = code << 6 | (next & 0x3f);
  }
  return code >= kLeastOfLength[length] && is_visible(code) ? length : 0;
}

}  // namespace

std::string printable(std::string_view text, std::size_t most) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string shown;
  while (!text.empty()) {
    if (shown.size() >= most) return shown + "...";
    const std::size_t length = visible_length(text);
    const auto byte = static_cast<unsigned char>(text.front());
    if (length == 0) shown += {'\\', 'x', kHex[byte / 16], kHex[byte % 16]};
    shown += text.substr(0, length);
    text.remove_prefix(std::max<std::size_t>(length, 1));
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
