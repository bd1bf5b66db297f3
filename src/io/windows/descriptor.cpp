#include "io/descriptor.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include "io/file_system.hpp"
#include "io/windows/win32.hpp"

namespace pdn {
namespace {

HANDLE open_file(const std::wstring& path, Opening opening) {
  const auto open = [&](DWORD access, DWORD sharing, DWORD disposition) {
    return CreateFileW(path.c_str(), access, sharing, nullptr, disposition, FILE_ATTRIBUTE_NORMAL,
                       nullptr);
  };
  if (opening == Opening::kRead) return open(GENERIC_READ, kShareAll, OPEN_EXISTING);
  if (opening == Opening::kOverwrite) return open(GENERIC_WRITE, kShareAll, OPEN_EXISTING);
  if (opening == Opening::kTruncate) return open(GENERIC_WRITE, kShareAll, CREATE_ALWAYS);
  if (opening == Opening::kCreate) return open(GENERIC_WRITE, kShareAll, CREATE_NEW);
  // A network share may let us create a file, but not set its access control list.
  HANDLE file = open(GENERIC_WRITE | WRITE_DAC, 0, CREATE_NEW);
  return file != INVALID_HANDLE_VALUE ? file : open(GENERIC_WRITE, 0, CREATE_NEW);
}

// Moves all the bytes to or from a file, unless it ends or fails first.
struct Transfer {
  HANDLE file;
  const char* from;  // null for a read
  char* to;
  std::size_t size;
  std::size_t done = 0;
  DWORD error = 0;
  std::atomic<bool> is_cancelled{false};

  static DWORD WINAPI run(void* self) {
    Transfer& t = *static_cast<Transfer*>(self);
    for (DWORD count = 1; t.done < t.size && count > 0 && !t.is_cancelled; t.done += count) {
      const auto most = static_cast<DWORD>(std::min<std::size_t>(t.size - t.done, MAXLONG));
      const BOOL is_moved = t.from != nullptr
                                ? WriteFile(t.file, t.from + t.done, most, &count, nullptr)
                                : ReadFile(t.file, t.to + t.done, most, &count, nullptr);
      if (!is_moved) return t.error = GetLastError();
    }
    return 0;
  }
};

// Windows cannot wait until a pipe or a console is ready, so another thread does the blocking.
void run_watched(Transfer& transfer, DWORD milliseconds, Monitor& monitor) {
  HANDLE thread = CreateThread(nullptr, 0, Transfer::run, &transfer, 0, nullptr);
  if (thread == nullptr) return static_cast<void>(Transfer::run(&transfer));
  try {
    while (WaitForSingleObject(thread, milliseconds) == WAIT_TIMEOUT) monitor.poll();
  } catch (...) {
    transfer.is_cancelled = true;
    // The thread may be just about to block, and then misses the first request.
    while (WaitForSingleObject(thread, 1) == WAIT_TIMEOUT) CancelSynchronousIo(thread);
    CloseHandle(thread);
    throw;
  }
  CloseHandle(thread);
}

}  // namespace

// The handles of the standard streams pass by the C runtime, and so by its text mode.
Descriptor::Descriptor(const std::string& path, Opening opening, std::string name, Monitor& monitor)
    : name_(std::move(name)), monitor_(monitor), must_close_(path != "-") {
  if (must_close_) {
    const std::wstring wide = native_path(path);
    if (wide.empty()) fail_to("open", name_, path.empty() ? ENOENT : EILSEQ);
    native_ = open_file(wide, opening);
    if (native_ == INVALID_HANDLE_VALUE) {
      const int error = errno_of(GetLastError());
      fail_to("open", name_, status_of(path).value_or(FileStatus{}).is_folder ? EISDIR : error);
    }
  } else {
    native_ = GetStdHandle(opening == Opening::kRead ? STD_INPUT_HANDLE : STD_OUTPUT_HANDLE);
  }
  LARGE_INTEGER size{};
  is_regular_ = GetFileType(native_) == FILE_TYPE_DISK && GetFileSizeEx(native_, &size);
  if (is_regular_) size_ = size.QuadPart;
}

Descriptor::~Descriptor() {
  if (must_close_) CloseHandle(native_);
}

std::size_t Descriptor::read(char* buffer, std::size_t size) {
  if (has_ended_) return 0;
  Transfer transfer{native_, nullptr, buffer, size};
  if (is_regular_) {
    Transfer::run(&transfer);
  } else {
    run_watched(transfer, kWaitMilliseconds, monitor_);
  }
  has_ended_ = transfer.done < size;
  if (has_ended_ && !is_regular_) {
    // Ctrl+C ends the read of a console a moment before its handler runs.
    if (GetFileType(native_) == FILE_TYPE_CHAR) Sleep(kWaitMilliseconds);
    monitor_.poll();
  }
  const bool is_sound = transfer.error == 0 || transfer.error == ERROR_HANDLE_EOF ||
                        errno_of(transfer.error) == EPIPE;
  if (!is_sound) fail_to("read", name_, errno_of(transfer.error));
  return transfer.done;
}

void Descriptor::write(const char* data, std::size_t size) {
  Transfer transfer{native_, data, nullptr, size};
  if (is_regular_) {
    Transfer::run(&transfer);
  } else {
    run_watched(transfer, kWaitMilliseconds, monitor_);
  }
  if (transfer.done < size) fail_to("write", name_, errno_of(transfer.error));
}

void Descriptor::reserve(std::int64_t size) const {
  if (size <= size_) return;  // a smaller allocation would cut the file short
  FILE_ALLOCATION_INFO space{};
  space.AllocationSize.QuadPart = size;
  if (SetFileInformationByHandle(native_, FileAllocationInfo, &space, sizeof space)) return;
  if (errno_of(GetLastError()) == ENOSPC) fail_to("write", name_, ENOSPC);
}

void Descriptor::truncate(std::int64_t size) const {
  FILE_END_OF_FILE_INFO end{};
  end.EndOfFile.QuadPart = size;
  if (SetFileInformationByHandle(native_, FileEndOfFileInfo, &end, sizeof end)) return;
  fail_to("write", name_, errno_of(GetLastError()));
}

void Descriptor::sync() const {
  if (FlushFileBuffers(native_)) return;
  const DWORD error = GetLastError();
  // Some file systems have no such thing.
  if (error == ERROR_INVALID_FUNCTION || error == ERROR_NOT_SUPPORTED) return;
  fail_to("write", name_, errno_of(error));
}

void Descriptor::close() {
  if (!std::exchange(must_close_, false)) return;
  if (!CloseHandle(native_)) fail_to("write", name_, errno_of(GetLastError()));
}

}  // namespace pdn
