#include "io/descriptor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <system_error>
#include <utility>

namespace pdn {
namespace {

// Short beside the 0.2 s in which a cancellation is to be honoured.
constexpr int kWaitMilliseconds = 50;

bool may_retry() { return errno == EINTR || errno == EAGAIN; }

}  // namespace

SystemFailure::SystemFailure(const std::string& name, const std::string& action, int error)
    : Failure(Status::kFileError,
              name + ": cannot " + action + ": " + std::generic_category().message(error)),
      error_(error) {}

Descriptor::Descriptor(const std::string& path, int flags, std::string name, Monitor& monitor,
                       mode_t mode)
    : name_(std::move(name)), monitor_(monitor), is_standard_(path == "-") {
  if (is_standard_) number_ = (flags & O_ACCMODE) == O_RDONLY ? STDIN_FILENO : STDOUT_FILENO;
  while (number_ < 0) {
    number_ = ::open(path.c_str(), flags | O_CLOEXEC, mode);
    if (number_ < 0 && errno != EINTR) fail("open");
    if (number_ < 0) monitor_.poll();
  }
  struct stat status {};
  is_regular_ = ::fstat(number_, &status) == 0 && S_ISREG(status.st_mode);
  if (is_regular_) size_ = status.st_size;
}

Descriptor::~Descriptor() {
  if (!is_standard_ && number_ >= 0) ::close(number_);
}

std::size_t Descriptor::read(char* buffer, std::size_t size) {
  std::size_t filled = 0;
  while (filled < size && !has_ended_) {
    // A pipe that trickles takes long to fill the buffer, without any one long wait.
    if (filled > 0 && !is_regular_) monitor_.poll();
    wait_until(POLLIN);
    const ssize_t count = ::read(number_, buffer + filled, size - filled);
    if (count < 0 && !may_retry()) fail("read");
    if (count > 0) filled += count;
    has_ended_ = count == 0;
  }
  return filled;
}

void Descriptor::write(const char* data, std::size_t size) {
  // A pipe that is ready takes PIPE_BUF bytes at once. More could block, deaf to cancellation.
  const std::size_t most = is_regular_ ? size : PIPE_BUF;
  for (std::size_t written = 0; written < size;) {
    wait_until(POLLOUT);
    const ssize_t count = ::write(number_, data + written, std::min(size - written, most));
    if (count < 0 && !may_retry()) fail("write");
    if (count > 0) written += count;
  }
}

void Descriptor::sync() const {
  while (::fsync(number_) != 0) {
    if (errno == EINVAL || errno == ENOTSUP) return;  // this file system has no such thing
    if (errno != EINTR) fail("write");
  }
}

void Descriptor::close() {
  if (!is_standard_ && ::close(std::exchange(number_, -1)) != 0 && errno != EINTR) fail("write");
}

void Descriptor::fail(const char* action) const {
  const int error = errno;
  if (error == ENOMEM) throw std::bad_alloc();
  throw SystemFailure(name_, action, error);
}

// Any error is left for the read or the write to report.
void Descriptor::wait_until(short event) {
  pollfd watched{number_, event, 0};
  for (;;) {
    const int ready = ::poll(&watched, 1, kWaitMilliseconds);
    if (ready > 0 || (ready < 0 && errno != EINTR)) return;
    monitor_.poll();
  }
}

}  // namespace pdn
