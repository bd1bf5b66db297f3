#include "tables/cell_text.hpp"

#include <algorithm>
#include <array>

#include "io/utf8.hpp"
#include "numbers/decimal.hpp"

namespace pdn::tables {
namespace {

// No-break, narrow no-break, zero-width and ideographic spaces, and a byte-order mark.
constexpr std::array<std::string_view, 5> kWideBlanks{"\u00a0", "\u202f", "\u200b", "\u3000",
                                                      "\ufeff"};

// A spreadsheet that is set up for another country splits at semicolons or tabs.
constexpr auto kNeedsQuotes = [] {
  std::array<bool, 256> needs{};
  for (const unsigned char byte : std::string_view("\";\t\r\n")) needs[byte] = true;
  return needs;
}();

// The bytes of the blank that the text starts with, or ends with.
std::size_t blank_at(std::string_view text, bool at_end) {
  if (text.empty()) return 0;
  const auto byte = static_cast<unsigned char>(at_end ? text.back() : text.front());
  if (byte < 0x80) return byte <= ' ' ? 1 : 0;
  for (const std::string_view blank : kWideBlanks) {
    if (at_end ? text.ends_with(blank) : text.starts_with(blank)) return blank.size();
  }
  return 0;
}

// Apostrophes before it do not count, so that a name which begins with one can be written too.
bool begins_as_formula(std::string_view text) {
  while (text.starts_with('\'')) text = trimmed(text.substr(1));
  if (text.empty()) return false;
  return text.front() == '=' || text.front() == '+' || text.front() == '-' || text.front() == '@';
}

// A number with a sign, in the notation of any country, must stay a number.
bool is_signed_number(std::string_view text) {
  if (text.front() != '-' && text.front() != '+') return false;
  std::string plain(text);
  std::erase_if(plain, [](char letter) { return letter == '.' || letter == ',' || letter == ' '; });
  if (plain.ends_with('%')) plain.pop_back();
  return parse_decimal(plain).has_value();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (const std::size_t length = blank_at(text, false)) text.remove_prefix(length);
  while (const std::size_t length = blank_at(text, true)) text.remove_suffix(length);
  return text;
}

std::string_view meaning_of(std::string_view cell) {
  cell = trimmed(cell);
  return cell.starts_with('\'') && begins_as_formula(cell) ? trimmed(cell.substr(1)) : cell;
}

void append_cell(std::string_view cell, char separator, std::string& row) {
  const std::string_view text = trimmed(cell);
  const bool is_formula =
      !text.starts_with('\'') && begins_as_formula(text) && !is_signed_number(text);
  if (is_formula) cell = text;
  const bool needs_quotes = std::any_of(cell.begin(), cell.end(), [&](char letter) {
    return kNeedsQuotes[static_cast<unsigned char>(letter)] || letter == separator;
  });
  if (needs_quotes) row += '"';
  if (is_formula) row += '\'';
  if (!needs_quotes) {
    row += cell;
    return;
  }
  for (const char letter : cell) row.append(letter == '"' ? 2 : 1, letter);
  row += '"';
}

std::string cell_for(std::string_view name) {
  return std::string(name.starts_with('\'') && begins_as_formula(name) ? "'" : "").append(name);
}

bool is_ascii(std::string_view text) {
  unsigned char all = 0;
  for (const unsigned char byte : text) all |= byte;
  return all < 0x80;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (static_cast<unsigned char>(text.front()) < 0x80) {
      text.remove_prefix(1);
    } else if (!take_utf8(text)) {
      return false;
    }
  }
  return true;
}

std::optional<std::string> from_windows_1252(std::string_view text) {
  // The bytes 0x80 to 0x9f, with '?' for those not in use. Any other is its own code point.
  constexpr std::u32string_view kOwn = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string result;
  for (const unsigned char byte : text) {
    const bool is_own = byte >= 0x80 && byte < 0xa0;
    const char32_t code = is_own ? kOwn[byte - 0x80] : byte;
    if (is_own && code == '?') return std::nullopt;
    std::array<char, 4> bytes{};
    result.append(bytes.data(), append_utf8(code, bytes.data()));
  }
  return result;
}

}  // namespace pdn::tables
