#include "output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <system_error>
#include <utility>

#include "terminal.hpp"

namespace pdn::cli {
namespace {

namespace fs = std::filesystem;

// The capacity of a pipe.
constexpr std::size_t kBlock = std::size_t{1} << 16;

[[noreturn]] void fail(const std::string& name, int error = errno) {
  throw WriteError(name + ": cannot write: " + std::generic_category().message(error));
}

bool is_standard_output(const std::string& path) { return path == "-" || path == "/dev/stdout"; }

// Devices and pipes cannot be replaced, and whoever holds a file open would not see its successor.
bool is_written_in_place(const std::string& path) {
  struct stat status {};
  return path == "/dev/stderr" || path.starts_with("/dev/fd/") ||
         (::stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode));
}

// The file behind any symbolic links, whether or not it exists yet.
fs::path target_of(const std::string& path) {
  constexpr int kMostLinks = 40;  // as in Linux
  fs::path target = path;
  for (int links = 0; links < kMostLinks; ++links) {
    std::error_code not_a_link;
    const fs::path next = fs::read_symlink(target, not_a_link);
    if (not_a_link) return target;
    target = target.parent_path() / next;
  }
  fail(path, ELOOP);
}

mode_t permissions_for(const std::string& target) {
  struct stat status {};
  if (::stat(target.c_str(), &status) == 0) return status.st_mode & 0777;
  const mode_t mask = ::umask(0);
  ::umask(mask);
  return 0666 & ~mask;
}

}  // namespace

void require_writable(const std::string& path) {
  if (is_standard_output(path)) return;
  if (std::error_code ignored; fs::is_directory(path, ignored)) fail(path, EISDIR);
  if (::access(path.c_str(), W_OK) != 0 && errno != ENOENT) fail(path);
  if (is_written_in_place(path)) return;
  if (::access((target_of(path).parent_path() / ".").c_str(), W_OK) != 0) fail(path);
}

Output::Output(const std::string& path) : name_(is_standard_output(path) ? "<stdout>" : path) {
  if (is_standard_output(path)) {
    descriptor_ = ::dup(STDOUT_FILENO);
  } else if (is_written_in_place(path)) {
    descriptor_ = ::open(path.c_str(), O_WRONLY | O_TRUNC);
  } else {
    open_draft(path);
  }
  if (descriptor_ >= 0) return;
  if (errno == EINTR) stop_if_signalled();
  fail(name_);
}

Output::~Output() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!draft_.empty()) ::unlink(draft_.c_str());
}

void Output::open_draft(const std::string& path) {
  const fs::path target = target_of(path);
  target_ = target;
  draft_ = target.parent_path() / ".pdnet-XXXXXX";
  descriptor_ = ::mkstemp(draft_.data());
  if (descriptor_ >= 0) ::fchmod(descriptor_, permissions_for(target_));
}

Output& Output::operator<<(std::string_view text) {
  pending_ += text;
  if (pending_.size() >= kBlock) {
    stop_if_signalled();
    flush();
  }
  return *this;
}

void Output::flush() {
  for (std::string_view rest = pending_; !rest.empty();) {
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count < 0 && errno != EINTR && errno != EAGAIN) fail(name_);
    if (count > 0) rest.remove_prefix(count);
    if (!rest.empty()) stop_if_signalled();
  }
  pending_.clear();
}

void Output::commit() {
  flush();
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail(name_);
  if (!draft_.empty() && std::rename(draft_.c_str(), target_.c_str()) != 0) fail(name_);
  draft_.clear();
}

}  // namespace pdn::cli
