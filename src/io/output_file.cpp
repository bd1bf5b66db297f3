#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <climits>
#include <cstdio>
#include <cstdlib>

#include "io/printable.hpp"

namespace pdn {
namespace {

// The file behind any symbolic link, so that the link survives. Names for a file that is already
// open are kept, since whoever opened it would not see a replacement.
std::string target_of(const std::string& path) {
  if (path == "-" || path == "/dev/stdout") return "-";
  if (path == "/dev/stderr" || path.starts_with("/dev/fd/")) return path;
  std::array<char, PATH_MAX> resolved{};
  return ::realpath(path.c_str(), resolved.data()) != nullptr ? resolved.data() : path;
}

// A file that may not be written gets no draft, and so fails to open as it should.
std::string draft_for(const std::string& target, const void* owner) {
  struct stat status {};
  const bool exists = ::lstat(target.c_str(), &status) == 0;
  if (target == "-" || target.empty()) return {};
  if (exists && (!S_ISREG(status.st_mode) || ::access(target.c_str(), W_OK) != 0)) return {};
  const std::uint64_t stamp = std::chrono::steady_clock::now().time_since_epoch().count() ^
                              reinterpret_cast<std::uintptr_t>(owner) << 16;
  return target.substr(0, target.rfind('/') + 1) + ".pdnet-" + std::to_string(::getpid()) + "-" +
         std::to_string(stamp);
}

}  // namespace

OutputFile::OutputFile(const std::string& path, Monitor& monitor)
    : target_(target_of(path)),
      draft_(draft_for(target_, this)),
      file_(draft_.empty() ? target_ : draft_,
            O_WRONLY | O_CREAT | (draft_.empty() ? O_TRUNC : O_EXCL),
            path == "-" ? "<stdout>" : shown_path(path), monitor) {
  struct stat status {};
  if (!draft_.empty() && ::stat(target_.c_str(), &status) == 0) {
    ::fchmod(file_.number(), status.st_mode & 0777);
  }
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void OutputFile::commit() {
  file_.close();
  if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) file_.fail("write");
  draft_.clear();
}

}  // namespace pdn
