#pragma once

#include <string>

#include "support/monitor.hpp"

namespace pdn {

// An open file, which is closed with it unless it is a standard stream. Waiting for a pipe or a
// terminal polls the monitor. Errors are thrown as Failure, with the name and the system's reason.
class Descriptor {
 public:
  // `name` is for messages. "-" as the path is standard input or output, as the flags say.
  Descriptor(const std::string& path, int flags, std::string name, Monitor& monitor);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  // Fills the buffer, unless the file ends first.
  std::size_t read(char* buffer, std::size_t size);
  void write(const char* data, std::size_t size);
  // Some file systems report a failed write only now.
  void close();

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  // Of a regular file; 0 for any other.
  [[nodiscard]] std::int64_t size() const { return size_; }
  // Throws with the reason in errno.
  [[noreturn]] void fail(const char* action) const;

 private:
  void wait_until(short event);

  std::string name_;
  Monitor& monitor_;
  int number_ = -1;
  bool is_standard_;
  bool has_ended_ = false;
  std::int64_t size_ = 0;
};

}  // namespace pdn
