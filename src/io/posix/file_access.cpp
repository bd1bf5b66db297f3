#include "io/file_access.hpp"

#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <linux/limits.h>
#include <sys/xattr.h>
#endif

#include <vector>

namespace pdn {
namespace {

void copy_access_list([[maybe_unused]] const std::string& path, [[maybe_unused]] int descriptor) {
#ifdef __linux__
  constexpr const char* kName = "system.posix_acl_access";
  std::vector<char> list(XATTR_SIZE_MAX);
  const ssize_t size = ::getxattr(path.c_str(), kName, list.data(), list.size());
  if (size > 0) {
    ::fsetxattr(descriptor, kName, list.data(), size, 0);
  } else {
    ::fremovexattr(descriptor, kName);  // any that came from the folder
  }
#endif
}

}  // namespace

void copy_access(const std::string& path, const Descriptor& file) {
  const int descriptor = file.native();
  struct stat old {};
  if (::stat(path.c_str(), &old) != 0) return;
  // Only root may give a file away, but any member of a group may give it to that group.
  const bool keeps_group = ::fchown(descriptor, old.st_uid, old.st_gid) == 0 ||
                           ::fchown(descriptor, static_cast<uid_t>(-1), old.st_gid) == 0;
  copy_access_list(path, descriptor);
  const mode_t mode = old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
  // Another group gets no more than everyone had.
  const mode_t beyond_others = S_IRWXG & ~((mode & S_IRWXO) << 3);
  ::fchmod(descriptor, keeps_group ? mode : mode & ~beyond_others);
}

}  // namespace pdn
