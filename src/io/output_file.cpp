#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>
#include <climits>
#include <cstdio>
#include <optional>
#include <utility>
#include <vector>

#include "io/file_access.hpp"
#include "io/printable.hpp"

namespace pdn {
namespace {

// With its final slash; empty for the current folder.
std::string folder_of(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

std::optional<struct stat> status_of(const std::string& path) {
  struct stat status {};
  if (::lstat(path.c_str(), &status) != 0) return std::nullopt;
  return status;
}

// The file behind any symbolic links, so that they survive, whether or not it exists yet. A link
// that stands for an open file is not followed, since its holder would not see a replacement.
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

// A file that may not be written gets no draft, and so fails to open as it should.
bool needs_draft(const std::string& target) {
  if (target == "-" || target.empty()) return false;
  const std::optional<struct stat> old = status_of(target);
  return !old || (S_ISREG(old->st_mode) && ::access(target.c_str(), W_OK) == 0);
}

std::string draft_name(const std::string& target, const void* owner) {
  const std::uint64_t stamp = std::chrono::steady_clock::now().time_since_epoch().count() ^
                              reinterpret_cast<std::uintptr_t>(owner) << 16;
  return folder_of(target) + ".pdnet-" + std::to_string(::getpid()) + "-" + std::to_string(stamp);
}

// Makes a rename outlast a power cut. The file is whole either way, so a failure is no error.
void sync_folder(const std::string& folder) {
  const int number = ::open((folder + '.').c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (number < 0) return;
  ::fsync(number);
  ::close(number);
}

// Takes the disk space that the file needs to grow to this size, without changing what it holds.
void reserve(const Descriptor& file, std::int64_t size) {
  if (::fallocate(file.number(), FALLOC_FL_KEEP_SIZE, 0, size) == 0) return;
  if (errno == ENOSPC || errno == EDQUOT) file.fail("write");
}

void overwrite(Descriptor& from, Descriptor& to) {
  std::vector<char> block(std::size_t{1} << 16);
  while (const std::size_t size = from.read(block.data(), block.size()))
    to.write(block.data(), size);
  if (::ftruncate(to.number(), from.size()) != 0) to.fail("write");
  to.sync();
  to.close();
}

}  // namespace

// The draft of an existing file is private until it has that file's permissions.
OutputFile::OutputFile(const std::string& path, Monitor& monitor)
    : monitor_(monitor),
      target_(target_of(path)),
      draft_(needs_draft(target_) ? draft_name(target_, this) : ""),
      file_(draft_.empty() ? target_ : draft_,
            O_WRONLY | O_CREAT | (draft_.empty() ? O_TRUNC : O_EXCL),
            path == "-" ? "<stdout>" : shown_path(path), monitor,
            status_of(target_) ? 0600 : 0666) {}

OutputFile::~OutputFile() {
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void OutputFile::commit() {
  if (draft_.empty()) return file_.close();
  const std::optional<struct stat> old = status_of(target_);
  const bool has_hard_links = old && old->st_nlink > 1;
  if (!has_hard_links) copy_access(target_, file_.number());
  file_.sync();
  file_.close();
  if (has_hard_links || !rename_draft()) copy_draft();
}

// Returns false if the target may be written but not replaced.
bool OutputFile::rename_draft() {
  if (std::rename(draft_.c_str(), target_.c_str()) != 0) {
    if (errno == EBUSY || errno == EPERM) return false;
    file_.fail("write");
  }
  draft_.clear();
  sync_folder(folder_of(target_));
  return true;
}

void OutputFile::copy_draft() {
  Descriptor draft(draft_, O_RDONLY, file_.name(), monitor_);
  Descriptor target(target_, O_WRONLY, file_.name(), monitor_);
  reserve(target, draft.size());
  try {
    overwrite(draft, target);
  } catch (const SystemFailure& failure) {
    // The target is now part old and part new, so the draft stays.
    const std::string kept = shown_path(std::exchange(draft_, {}));
    throw SystemFailure(file_.name(), "copy the whole answer from " + kept, failure.error());
  }
}

void require_writable(const std::string& path) {
  const std::string target = target_of(path);
  if (target == "-") return;
  const std::string changed = needs_draft(target) ? folder_of(target) + '.' : target;
  int error = ::access(changed.c_str(), W_OK) == 0 ? 0 : errno;
  if (const auto old = status_of(target); old && S_ISDIR(old->st_mode)) error = EISDIR;
  if (error != 0) throw SystemFailure(shown_path(path), "write", error);
}

}  // namespace pdn
