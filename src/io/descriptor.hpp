#pragma once

#include <cstdint>
#include <string>

#include "io/system_failure.hpp"
#include "support/monitor.hpp"

namespace pdn {

enum class Opening {
  kRead,
  kOverwrite,     // a file that exists, which keeps its bytes until they are written over
  kTruncate,      // a file that may exist
  kCreate,        // a file that must not exist
  kCreatePrivate  // likewise, and nobody else may open it
};

// An open file, which is closed with it unless it is a standard stream. Bytes pass unchanged on
// every system. Waiting for a pipe or a terminal polls the monitor. Errors are thrown as
// SystemFailure.
class Descriptor {
 public:
  // `name` is for messages. "-" as the path is standard input or output, as `opening` says.
  Descriptor(const std::string& path, Opening opening, std::string name, Monitor& monitor);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  // Fills the buffer, unless the file ends first.
  std::size_t read(char* buffer, std::size_t size);
  void write(const char* data, std::size_t size);
  // Takes the disk space to grow to this size, where the system can, and changes no byte.
  void reserve(std::int64_t size) const;
  void truncate(std::int64_t size) const;
  // Waits until the disk has what was written.
  void sync() const;
  // Some file systems report a failed write only now.
  void close();

  [[nodiscard]] const std::string& name() const { return name_; }
  // Of a regular file; 0 for any other.
  [[nodiscard]] std::int64_t size() const { return size_; }

#ifdef _WIN32
  using Native = void*;
#else
  using Native = int;
#endif
  [[nodiscard]] Native native() const { return native_; }

 private:
  // Short beside the 0.2 s in which a cancellation is to be honoured.
  static constexpr int kWaitMilliseconds = 50;

  std::string name_;
  Monitor& monitor_;
  Native native_{};
  bool must_close_;
  bool is_regular_ = false;
  bool has_ended_ = false;
  std::int64_t size_ = 0;
};

}  // namespace pdn
