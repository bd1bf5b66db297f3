#include "io/text_source.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "io/utf8.hpp"

namespace pdn {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::string_view mark;
  std::size_t unit_bytes;
  bool is_big_endian;
};
// UTF-32 comes first, since its mark begins as that of UTF-16 does.
constexpr std::array<Encoding, 5> kEncodings{{{"\xff\xfe\0\0"sv, 4, false},
                                              {"\0\0\xfe\xff"sv, 4, true},
                                              {"\xff\xfe"sv, 2, false},
                                              {"\xfe\xff"sv, 2, true},
                                              {"\xef\xbb\xbf"sv, 1, false}}};

// A file without a mark still starts with an ASCII character, which wide encodings pad with zeros.
bool starts_with_ascii(std::string_view start, const Encoding& encoding) {
  const std::string_view unit = start.substr(0, encoding.unit_bytes);
  if (unit.size() < encoding.unit_bytes) return false;
  const auto zeros = static_cast<std::size_t>(std::count(unit.begin(), unit.end(), '\0'));
  return zeros + 1 == unit.size() && (encoding.is_big_endian ? unit.back() : unit.front()) != '\0';
}

bool is_high_surrogate(char32_t code) { return code >= 0xd800 && code < 0xdc00; }
bool is_low_surrogate(char32_t code) { return code >= 0xdc00 && code < 0xe000; }

}  // namespace

std::size_t TextSource::read(char* text) {
  const std::size_t size = bytes_.read(text);
  has_ended_ = size < ByteSource::kChunk;
  std::string_view bytes(text, size);
  if (unit_bytes_ == 0) bytes.remove_prefix(detect_encoding(bytes));
  if (unit_bytes_ == 1) {
    if (bytes.data() != text) std::memmove(text, bytes.data(), bytes.size());
    return bytes.size();
  }
  wide_.assign(bytes.begin(), bytes.end());
  return narrow({wide_.data(), wide_.size()}, text);
}

// Returns the length of the byte-order mark.
std::size_t TextSource::detect_encoding(std::string_view start) {
  const auto* found = std::find_if(kEncodings.begin(), kEncodings.end(),
                                   [&](const Encoding& e) { return start.starts_with(e.mark); });
  const bool is_marked = found != kEncodings.end();
  if (!is_marked) {
    found = std::find_if(kEncodings.begin(), kEncodings.end() - 1,
                         [&](const Encoding& e) { return starts_with_ascii(start, e); });
  }
  unit_bytes_ = found->unit_bytes;
  is_big_endian_ = found->is_big_endian;
  is_unicode_ = is_marked || unit_bytes_ > 1;
  return is_marked ? found->mark.size() : 0;
}

std::size_t TextSource::narrow(std::string_view wide, char* text) {
  char* end = text;
  for (; wide.size() >= unit_bytes_; wide.remove_prefix(unit_bytes_)) {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit_bytes_; ++i) {
      code = code << 8 | static_cast<unsigned char>(wide[is_big_endian_ ? i : unit_bytes_ - 1 - i]);
    }
    const char32_t high = std::exchange(high_surrogate_, 0);
    if (high != 0 && is_low_surrogate(code)) {
      code = 0x10000 + ((high & 0x3ff) << 10 | (code & 0x3ff));
    } else if (high != 0) {
      end = append_utf8(high, end);
    }
    if (is_high_surrogate(code)) {
      high_surrogate_ = code;
    } else {
      end = append_utf8(code, end);
    }
  }
  if (!wide.empty()) damage_ = "the file ends in the middle of a UTF-16 or UTF-32 character";
  return end - text;
}

}  // namespace pdn
