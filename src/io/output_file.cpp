#include "io/output_file.hpp"

#include <cerrno>
#include <chrono>
#include <optional>
#include <utility>
#include <vector>

#include "io/file_access.hpp"
#include "io/printable.hpp"

namespace pdn {
namespace {

// A file that may not be written gets no draft, and so fails to open as it should.
bool needs_draft(const std::string& target) {
  if (target == "-" || target.empty()) return false;
  const std::optional<FileStatus> old = status_of(target);
  return !old || (old->is_regular && check_write_access(target) == 0);
}

std::string draft_name(const std::string& target, const void* owner) {
  const std::uint64_t stamp = std::chrono::steady_clock::now().time_since_epoch().count() ^
                              reinterpret_cast<std::uintptr_t>(owner) << 16;
  return folder_of(target) + ".pdnet-" + std::to_string(process_number()) + "-" +
         std::to_string(stamp);
}

// The draft of an existing file is private until it has that file's permissions.
Opening opening_of_draft(const std::string& target) {
  return status_of(target) ? Opening::kCreatePrivate : Opening::kCreate;
}

void overwrite(Descriptor& from, Descriptor& to) {
  std::vector<char> block(std::size_t{1} << 16);
  while (const std::size_t size = from.read(block.data(), block.size()))
    to.write(block.data(), size);
  to.truncate(from.size());
  to.sync();
  to.close();
}

}  // namespace

OutputFile::OutputFile(const std::string& path, Monitor& monitor)
    : monitor_(monitor),
      target_(target_of(path)),
      draft_{needs_draft(target_) ? draft_name(target_, this) : ""},
      file_(draft_.path.empty() ? target_ : draft_.path,
            draft_.path.empty() ? Opening::kTruncate : opening_of_draft(target_),
            path == "-" ? "<stdout>" : shown_path(path), monitor) {
  draft_.exists = !draft_.path.empty();
}

OutputFile::Draft::~Draft() {
  if (exists) remove_file(native);
}

void OutputFile::commit() {
  if (!draft_.exists) return file_.close();
  const std::optional<FileStatus> old = status_of(target_);
  const bool is_linked = old && old->is_linked;
  if (!is_linked) copy_access(target_, file_);
  file_.sync();
  file_.close();
  if (is_linked || !rename_draft()) copy_draft();
}

// Returns false if the target may be written but not replaced.
bool OutputFile::rename_draft() {
  const int error = replace_file(draft_.path, target_);
  if (error == EBUSY) return false;
  if (error != 0) fail_to("write", file_.name(), error);
  draft_.exists = false;
  return true;
}

void OutputFile::copy_draft() {
  Descriptor draft(draft_.path, Opening::kRead, file_.name(), monitor_);
  Descriptor target(target_, Opening::kOverwrite, file_.name(), monitor_);
  target.reserve(draft.size());
  try {
    overwrite(draft, target);
  } catch (const SystemFailure& failure) {
    // The target is now part old and part new, so the draft stays.
    draft_.exists = false;
    throw SystemFailure(file_.name(), "copy the whole answer from " + shown_path(draft_.path),
                        failure.error());
  }
}

void require_writable(const std::string& path) {
  const std::string target = target_of(path);
  if (target == "-") return;
  int error = check_write_access(needs_draft(target) ? folder_of(target) + '.' : target);
  if (const auto old = status_of(target); old && old->is_folder) error = EISDIR;
  if (error != 0) throw SystemFailure(shown_path(path), "write", error);
}

}  // namespace pdn
