#include "io/descriptor.hpp"

#include <fcntl.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <utility>
#include <vector>

namespace pdn {
namespace {

bool may_retry() { return errno == EINTR || errno == EAGAIN; }

int flags_for(Opening opening) {
  if (opening == Opening::kRead) return O_RDONLY;
  if (opening == Opening::kOverwrite) return O_WRONLY;
  return O_WRONLY | O_CREAT | (opening == Opening::kTruncate ? O_TRUNC : O_EXCL);
}

enum class Readiness { kToRead, kToWrite };

// By select, since on macOS poll never reports that the writer of a named pipe has closed it. Any
// error is left for the read or the write to report.
void wait_until(int descriptor, Readiness readiness, int milliseconds, Monitor& monitor) {
  // One fd_set ends at FD_SETSIZE, but the system reads on into those that follow it.
  std::vector<fd_set> sets(descriptor / FD_SETSIZE + 1);
  fd_set* const to_read = readiness == Readiness::kToRead ? sets.data() : nullptr;
  fd_set* const to_write = readiness == Readiness::kToWrite ? sets.data() : nullptr;
  for (;;) {
    FD_SET(descriptor % FD_SETSIZE, &sets.back());
    timeval timeout{0, 1000 * milliseconds};
    const int ready = ::select(descriptor + 1, to_read, to_write, nullptr, &timeout);
    if (ready > 0 || (ready < 0 && errno != EINTR)) return;
    monitor.poll();
  }
}

}  // namespace

Descriptor::Descriptor(const std::string& path, Opening opening, std::string name, Monitor& monitor)
    : name_(std::move(name)), monitor_(monitor), native_(-1), must_close_(path != "-") {
  if (!must_close_) native_ = opening == Opening::kRead ? STDIN_FILENO : STDOUT_FILENO;
  while (native_ < 0) {
    native_ = ::open(path.c_str(), flags_for(opening) | O_CLOEXEC,
                     opening == Opening::kCreatePrivate ? 0600 : 0666);
    if (native_ < 0 && errno != EINTR) fail_to("open", name_, errno);
    if (native_ < 0) monitor_.poll();
  }
  struct stat status {};
  is_regular_ = ::fstat(native_, &status) == 0 && S_ISREG(status.st_mode);
  if (is_regular_) size_ = status.st_size;
}

Descriptor::~Descriptor() {
  if (must_close_) ::close(native_);
}

std::size_t Descriptor::read(char* buffer, std::size_t size) {
  std::size_t filled = 0;
  while (filled < size && !has_ended_) {
    // A pipe that trickles takes long to fill the buffer, without any one long wait.
    if (filled > 0 && !is_regular_) monitor_.poll();
    if (!is_regular_) wait_until(native_, Readiness::kToRead, kWaitMilliseconds, monitor_);
    const ssize_t count = ::read(native_, buffer + filled, size - filled);
    if (count < 0 && !may_retry()) fail_to("read", name_, errno);
    if (count > 0) filled += count;
    has_ended_ = count == 0;
  }
  return filled;
}

void Descriptor::write(const char* data, std::size_t size) {
  // A pipe that is ready takes PIPE_BUF bytes at once. More could block, deaf to cancellation.
  const std::size_t most = is_regular_ ? size : PIPE_BUF;
  for (std::size_t written = 0; written < size;) {
    if (!is_regular_) wait_until(native_, Readiness::kToWrite, kWaitMilliseconds, monitor_);
    const ssize_t count = ::write(native_, data + written, std::min(size - written, most));
    if (count < 0 && !may_retry()) fail_to("write", name_, errno);
    if (count > 0) written += count;
  }
}

void Descriptor::reserve([[maybe_unused]] std::int64_t size) const {
#ifdef __linux__
  if (::fallocate(native_, FALLOC_FL_KEEP_SIZE, 0, size) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT) fail_to("write", name_, errno);
#endif
}

void Descriptor::truncate(std::int64_t size) const {
  if (::ftruncate(native_, size) != 0) fail_to("write", name_, errno);
}

void Descriptor::sync() const {
  while (::fsync(native_) != 0) {
    if (errno == EINVAL || errno == ENOTSUP) return;  // this file system has no such thing
    if (errno != EINTR) fail_to("write", name_, errno);
  }
}

void Descriptor::close() {
  if (!std::exchange(must_close_, false)) return;
  if (::close(native_) != 0 && errno != EINTR) fail_to("write", name_, errno);
}

}  // namespace pdn
