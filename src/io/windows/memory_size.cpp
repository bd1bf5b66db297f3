#include "io/memory_size.hpp"

#include "io/windows/win32.hpp"

namespace pdn {

std::int64_t memory_size(const std::string& /*root*/) {
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  return GlobalMemoryStatusEx(&status) ? static_cast<std::int64_t>(status.ullTotalPhys) : INT64_MAX;
}

}  // namespace pdn
