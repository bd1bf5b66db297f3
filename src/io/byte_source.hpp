#pragma once

#include <memory>
#include <string>

#include "io/descriptor.hpp"
#include "support/array.hpp"

struct z_stream_s;

namespace pdn {

// The bytes of a file, unpacked if it starts as gzip does, whatever its name.
class ByteSource {
 public:
  // Small enough to stay in the cache from one stage of reading to the next.
  static constexpr std::size_t kChunk = std::size_t{1} << 16;

  ByteSource(const std::string& path, Monitor& monitor);

  // Fills kChunk bytes, unless the data ends or breaks off first.
  std::size_t read(char* buffer);

  // Why the data broke off, or null. The reader reports it once it has come to that line.
  [[nodiscard]] const char* damage() const { return damage_; }
  [[nodiscard]] const Descriptor& file() const { return file_; }

 private:
  struct EndInflation {
    void operator()(z_stream_s* stream) const;
  };
  void begin_inflation(const char* first, std::size_t size);
  bool refill();
  std::size_t inflate_into(char* buffer);

  Descriptor file_;
  Monitor& monitor_;
  std::unique_ptr<z_stream_s, EndInflation> stream_;
  Array<char> packed_;
  bool has_begun_ = false;
  bool is_between_members_ = false;
  const char* damage_ = nullptr;
};

}  // namespace pdn
