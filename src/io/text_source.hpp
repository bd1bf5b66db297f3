#pragma once

#include <string_view>

#include "io/byte_source.hpp"

namespace pdn {

// The text of a file without its byte-order mark. UTF-16 and UTF-32 become UTF-8, and any other
// bytes pass unchanged.
class TextSource {
 public:
  // A chunk of UTF-16 grows by half.
  static constexpr std::size_t kLargestChunk = 2 * ByteSource::kChunk;

  TextSource(const Input& input, Monitor& monitor) : bytes_(input, monitor) {}

  // Writes up to kLargestChunk bytes, and returns their number.
  std::size_t read(char* text);

  [[nodiscard]] bool has_ended() const { return has_ended_; }
  // Whether the file says that it is Unicode, by a mark or by wide characters.
  [[nodiscard]] bool is_unicode() const { return is_unicode_; }
  // Why the text broke off, or null.
  [[nodiscard]] const char* damage() const {
    return bytes_.damage() != nullptr ? bytes_.damage() : damage_;
  }
  [[nodiscard]] const ByteSource& bytes() const { return bytes_; }

 private:
  std::size_t detect_encoding(std::string_view start);
  std::size_t narrow(std::string_view wide, char* text);

  ByteSource bytes_;
  Array<char> wide_;
  std::size_t unit_bytes_ = 0;   // 0 until the encoding is known
  char32_t high_surrogate_ = 0;  // that waits for the other half of its pair
  bool is_big_endian_ = false;
  bool is_unicode_ = false;
  bool has_ended_ = false;
  const char* damage_ = nullptr;
};

}  // namespace pdn
