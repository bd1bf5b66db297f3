#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "io/descriptor.hpp"
#include "support/array.hpp"

struct z_stream_s;

namespace pdn {

// A file by its path or, if there is a text, that text under the path as its name.
struct Input {
  std::string path;
  std::optional<std::string_view> text = {};
};

// The bytes of a file, unpacked if it starts as gzip does, whatever its name.
class ByteSource {
 public:
  // Small enough to stay in the cache from one stage of reading to the next.
  static constexpr std::size_t kChunk = std::size_t{1} << 16;

  ByteSource(const Input& input, Monitor& monitor);

  // Fills kChunk bytes, unless the data ends or breaks off first.
  std::size_t read(char* buffer);

  // Why the data broke off, or null. The reader reports it once it has come to that line.
  [[nodiscard]] const char* damage() const { return damage_; }
  // For messages.
  [[nodiscard]] const std::string& name() const { return name_; }
  // Before any unpacking; 0 for a pipe or a device.
  [[nodiscard]] std::int64_t size() const { return size_; }

 private:
  struct EndInflation {
    void operator()(z_stream_s* stream) const;
  };
  std::size_t fetch(char* buffer);
  void begin_inflation(const char* first, std::size_t size);
  bool refill();
  std::size_t inflate_into(char* buffer);

  std::string name_;
  std::optional<Descriptor> file_;
  std::string_view unread_;  // of a text
  std::int64_t size_;
  Monitor& monitor_;
  std::unique_ptr<z_stream_s, EndInflation> stream_;
  Array<char> packed_;
  bool has_begun_ = false;
  bool is_between_members_ = false;
  const char* damage_ = nullptr;
};

}  // namespace pdn
