#include "io/memory_size.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "support/cgroup.hpp"

namespace pdn {

std::int64_t memory_size(const std::string& root) {
  std::int64_t size = cgroup_memory_limit(root).value_or(INT64_MAX);
  const std::int64_t pages = ::sysconf(_SC_PHYS_PAGES);
  if (pages > 0) size = std::min<std::int64_t>(size, pages * ::sysconf(_SC_PAGESIZE));
  rlimit space{};
  if (::getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur < static_cast<rlim_t>(size)) {
    size = static_cast<std::int64_t>(space.rlim_cur);
  }
  return size;
}

}  // namespace pdn
