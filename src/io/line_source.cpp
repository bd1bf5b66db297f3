#include "io/line_source.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace pdn {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kChunk = ByteSource::kChunk;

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

// Characters past 16 bits can only be in comments and messages, so they need not survive.
char* append_utf8(char32_t code, char* text) {
  if (code > 0xffff || (code >= 0xd800 && code <= 0xdfff)) code = 0xfffd;
  if (code < 0x80) {
    *text++ = static_cast<char>(code);
    return text;
  }
  if (code < 0x800) {
    *text++ = static_cast<char>(0xc0 | code >> 6);
  } else {
    *text++ = static_cast<char>(0xe0 | code >> 12);
    *text++ = static_cast<char>(0x80 | (code >> 6 & 0x3f));
  }
  *text++ = static_cast<char>(0x80 | (code & 0x3f));
  return text;
}

}  // namespace

// The text holds an unfinished line and one chunk, which grows by half from UTF-16 at most.
LineSource::LineSource(const std::string& path, Monitor& monitor)
    : bytes_(path, monitor), monitor_(monitor), text_(kLongestLine + 2 * kChunk) {}

std::optional<std::string_view> LineSource::next() {
  for (;;) {
    const std::size_t end = unread_.find('\n');
    const bool is_whole = end != std::string_view::npos;
    if (!is_whole && unread_.size() < kLongestLine && refill()) continue;
    if (unread_.empty()) return std::nullopt;
    const std::string_view text = unread_.substr(0, end);
    unread_.remove_prefix(is_whole ? end + 1 : unread_.size());
    if (std::exchange(is_in_long_line_, !is_whole)) continue;
    ++line_;
    return text;
  }
}

void LineSource::fail_at(std::int64_t line, const std::string& cause, Status status) const {
  throw Failure(status, file().name() + ":" + std::to_string(line) + ": " + cause);
}

bool LineSource::refill() {
  if (has_ended_) {
    const char* damage = bytes_.damage() != nullptr ? bytes_.damage() : damage_;
    if (damage != nullptr) fail_at(is_in_long_line_ ? line_ : line_ + 1, damage);
    return false;
  }
  const std::size_t kept = unread_.size();
  if (kept > 0) std::memmove(text_.data(), unread_.data(), kept);
  const std::size_t added = unify_line_ends(&text_[kept], read_text(&text_[kept]));
  unread_ = {text_.data(), kept + added};
  monitor_.tick(static_cast<std::int64_t>(added));
  return true;
}

std::size_t LineSource::read_text(char* text) {
  const std::size_t size = bytes_.read(text);
  has_ended_ = size < kChunk;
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
std::size_t LineSource::detect_encoding(std::string_view start) {
  const auto* found = std::find_if(kEncodings.begin(), kEncodings.end(),
                                   [&](const Encoding& e) { return start.starts_with(e.mark); });
  const bool is_marked = found != kEncodings.end();
  if (!is_marked) {
    found = std::find_if(kEncodings.begin(), kEncodings.end() - 1,
                         [&](const Encoding& e) { return starts_with_ascii(start, e); });
  }
  unit_bytes_ = found->unit_bytes;
  is_big_endian_ = found->is_big_endian;
  return is_marked ? found->mark.size() : 0;
}

std::size_t LineSource::narrow(std::string_view wide, char* text) {
  char* end = text;
  for (; wide.size() >= unit_bytes_; wide.remove_prefix(unit_bytes_)) {
    char32_t code = 0;
    for (std::size_t i = 0; i < unit_bytes_; ++i) {
      code = code << 8 | static_cast<unsigned char>(wide[is_big_endian_ ? i : unit_bytes_ - 1 - i]);
    }
    end = append_utf8(code, end);
  }
  if (!wide.empty()) damage_ = "the file ends in the middle of a UTF-16 or UTF-32 character";
  return end - text;
}

std::size_t LineSource::unify_line_ends(char* text, std::size_t size) {
  if (!follows_return_ && std::memchr(text, '\r', size) == nullptr) return size;
  std::size_t kept = 0;
  bool follows_return = follows_return_;
  for (const char letter : std::string_view(text, size)) {
    if (letter != '\n' || !follows_return) text[kept++] = letter == '\r' ? '\n' : letter;
    follows_return = letter == '\r';
  }
  follows_return_ = follows_return;
  return kept;
}

}  // namespace pdn
