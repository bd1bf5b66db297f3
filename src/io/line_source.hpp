#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/text_source.hpp"
#include "support/status.hpp"

namespace pdn {

// The lines of a text file as UTF-8, from any Unicode encoding and with any line ends. Memory does
// not grow with the file: of a very long line only the beginning is given.
class LineSource {
 public:
  static constexpr std::size_t kLongestLine = ByteSource::kChunk;

  LineSource(const Input& input, Monitor& monitor);

  // Without its line end, and valid until the next call. Empty after the last line.
  std::optional<std::string_view> next();

  [[nodiscard]] std::int64_t line() const { return line_; }
  [[nodiscard]] const ByteSource& bytes() const { return source_.bytes(); }
  // Throws a Failure that reads "FILE:LINE: cause".
  [[noreturn]] void fail_at(std::int64_t line, const std::string& cause,
                            Status status = Status::kFileError) const;

 private:
  bool refill();
  std::size_t unify_line_ends(char* text, std::size_t size);

  TextSource source_;
  Monitor& monitor_;
  Array<char> text_;
  std::string_view unread_;  // of text_
  std::int64_t line_ = 0;
  bool follows_return_ = false;
  bool is_in_long_line_ = false;
};

}  // namespace pdn
