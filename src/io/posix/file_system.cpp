#include "io/file_system.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>

namespace pdn {

NativePath native_path(const std::string& path) { return path; }

std::optional<FileStatus> status_of(const std::string& path) {
  struct stat status {};
  if (::lstat(path.c_str(), &status) != 0) return std::nullopt;
  return FileStatus{S_ISREG(status.st_mode), S_ISDIR(status.st_mode), status.st_nlink > 1};
}

std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

// The file behind any symbolic links, whether or not it exists yet. A link that stands for an open
// file is not followed, since its holder would not see a replacement.
std::string target_of(std::string path) {
  constexpr int kMostLinks = 40;  // as in Linux, so that opening a longer chain fails
  for (int links = 0; links < kMostLinks; ++links) {
    if (path == "-" || path == "/dev/stdout") return "-";
    if (path.starts_with("/dev/fd/") || path.starts_with("/proc/")) break;
    std::array<char, PATH_MAX> next{};
    if (::readlink(path.c_str(), next.data(), next.size() - 1) < 0) break;
    const std::string folder = folder_of(path);
    path = next[0] == '/' ? next.data() : (folder.empty() ? "./" : folder) + next.data();
  }
  return path;
}

bool is_same_file(const std::string& path, const std::string& input) {
  struct stat one {};
  struct stat other {};
  return ::stat(path.c_str(), &one) == 0 && S_ISREG(one.st_mode) &&
         (input == "-" ? ::fstat(STDIN_FILENO, &other) : ::stat(input.c_str(), &other)) == 0 &&
         one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

int check_write_access(const std::string& path) {
  return ::access(path.c_str(), W_OK) == 0 ? 0 : errno;
}

int replace_file(const std::string& from, const std::string& to) {
  const std::string folder = folder_of(to) + '.';
  if (std::rename(from.c_str(), to.c_str()) != 0) return errno == EPERM ? EBUSY : errno;
  // The file is whole either way, so a failure to sync its folder is no error.
  if (const int number = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC); number >= 0) {
    ::fsync(number);
    ::close(number);
  }
  return 0;
}

void remove_file(const NativePath& path) noexcept { ::unlink(path.c_str()); }

void publish_errno(int error) { errno = error; }

int process_number() { return ::getpid(); }

}  // namespace pdn
