#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/byte_source.hpp"
#include "support/status.hpp"

namespace pdn {

// The lines of a text file as UTF-8, from any Unicode encoding and with any line ends. Memory does
// not grow with the file: of a very long line only the beginning is given.
class LineSource {
 public:
  static constexpr std::size_t kLongestLine = ByteSource::kChunk;

  LineSource(const std::string& path, Monitor& monitor);

  // Without its line end, and valid until the next call. Empty after the last line.
  std::optional<std::string_view> next();

  [[nodiscard]] std::int64_t line() const { return line_; }
  [[nodiscard]] const Descriptor& file() const { return bytes_.file(); }
  // Throws a Failure that reads "FILE:LINE: cause".
  [[noreturn]] void fail_at(std::int64_t line, const std::string& cause,
                            Status status = Status::kFileError) const;

 private:
  bool refill();
  std::size_t read_text(char* text);
  std::size_t detect_encoding(std::string_view start);
  std::size_t narrow(std::string_view wide, char* text);
  std::size_t unify_line_ends(char* text, std::size_t size);

  ByteSource bytes_;
  Monitor& monitor_;
  Array<char> text_;
  Array<char> wide_;
  std::string_view unread_;  // of text_
  std::int64_t line_ = 0;
  std::size_t unit_bytes_ = 0;  // 0 until the encoding is known
  bool is_big_endian_ = false;
  bool follows_return_ = false;
  bool is_in_long_line_ = false;
  bool has_ended_ = false;
  const char* damage_ = nullptr;
};

}  // namespace pdn
