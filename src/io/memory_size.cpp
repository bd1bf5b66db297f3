#include "io/memory_size.hpp"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace pdn {
namespace {

// No limit if the file is absent or says "max".
std::int64_t limit_in(const char* path) {
  std::int64_t limit = INT64_MAX;
  const int file = ::open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return limit;
  std::array<char, 32> text{};
  const ssize_t size = ::read(file, text.data(), text.size());
  ::close(file);
  if (size > 0) std::from_chars(text.data(), text.data() + size, limit);
  return limit;
}

}  // namespace

std::int64_t memory_size() {
  std::int64_t size = std::min(limit_in("/sys/fs/cgroup/memory.max"),
                               limit_in("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
  const std::int64_t pages = ::sysconf(_SC_PHYS_PAGES);
  if (pages > 0) size = std::min<std::int64_t>(size, pages * ::sysconf(_SC_PAGESIZE));
  rlimit space{};
  if (::getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur < static_cast<rlim_t>(size)) {
    size = static_cast<std::int64_t>(space.rlim_cur);
  }
  return size;
}

}  // namespace pdn
