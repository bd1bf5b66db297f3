#pragma once

#include <sys/types.h>

#include <string>

#include "support/monitor.hpp"
#include "support/status.hpp"

namespace pdn {

// A file error that the system reported.
class SystemFailure : public Failure {
 public:
  // Reads "NAME: cannot ACTION: reason".
  SystemFailure(const std::string& name, const std::string& action, int error);
  // The value of errno.
  [[nodiscard]] int error() const { return error_; }

 private:
  int error_;
};

// An open file, which is closed with it unless it is a standard stream. Waiting for a pipe or a
// terminal polls the monitor. Errors are thrown as SystemFailure.
class Descriptor {
 public:
  // `name` is for messages. "-" as the path is standard input or output, as the flags say.
  // `mode` is for a file that is created.
  Descriptor(const std::string& path, int flags, std::string name, Monitor& monitor,
             mode_t mode = 0666);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  // Fills the buffer, unless the file ends first.
  std::size_t read(char* buffer, std::size_t size);
  void write(const char* data, std::size_t size);
  // Waits until the disk has what was written.
  void sync() const;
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
  bool is_regular_ = false;
  bool has_ended_ = false;
  std::int64_t size_ = 0;
};

}  // namespace pdn
