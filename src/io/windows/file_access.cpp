#include "io/file_access.hpp"

#include <vector>

#include "io/file_system.hpp"
#include "io/windows/win32.hpp"

namespace pdn {

void copy_access(const std::string& path, const Descriptor& file) {
  const std::wstring old = native_path(path);
  DWORD size = 0;
  GetFileSecurityW(old.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  if (size == 0) return;
  std::vector<char> list(size);
  if (!GetFileSecurityW(old.c_str(), DACL_SECURITY_INFORMATION, list.data(), size, &size)) return;
  SetKernelObjectSecurity(file.native(), DACL_SECURITY_INFORMATION, list.data());
}

}  // namespace pdn
