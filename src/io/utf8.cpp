#include "io/utf8.hpp"

#include <array>
#include <bit>

namespace pdn {
namespace {

bool is_character(char32_t code) { return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff); }

int continuation_bytes(char32_t code) {
  return int{code >= 0x80} + int{code >= 0x800} + int{code >= 0x10000};
}

}  // namespace

char* append_utf8(char32_t code, char* text) {
  constexpr std::array<char32_t, 4> kLead{0, 0xc0, 0xe0, 0xf0};
  if (!is_character(code)) code = 0xfffd;
  int rest = continuation_bytes(code);
  *text++ = static_cast<char>(kLead[rest] | code >> 6 * rest);
  while (rest-- > 0) *text++ = static_cast<char>(0x80 | (code >> 6 * rest & 0x3f));
  return text;
}

std::optional<char32_t> take_utf8(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const int rest = std::countl_one(lead) - 1;
  if (rest == 0 || rest > std::ssize(text)) return std::nullopt;
  char32_t code = lead & (0x3fU >> rest);
  for (const char next : text.substr(0, rest)) {
    if ((next & 0xc0) != 0x80) return std::nullopt;
    code = code << 6 | (next & 0x3f);
  }
  if (continuation_bytes(code) != rest || !is_character(code)) return std::nullopt;
  text.remove_prefix(rest);
  return code;
}

}  // namespace pdn
