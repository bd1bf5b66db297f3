#include "io/file_system.hpp"

#include <cerrno>
#include <memory>

#include "io/windows/file_identity.hpp"
#include "io/windows/win32.hpp"

namespace pdn {
namespace {

std::wstring to_utf16(const std::string& text) {
  const auto size = static_cast<int>(text.size());
  std::wstring wide(size, L'\0');
  wide.resize(
      MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text.data(), size, wide.data(), size));
  return wide;
}

// Such as NUL or a named pipe. To open a pipe just for a look would use it up.
bool is_device(const std::wstring& path) { return path.starts_with(LR"(\\.\)"); }

using OpenFile = std::unique_ptr<void, decltype(&CloseHandle)>;

// The file behind any links, with no right to its contents; null for a folder or a device.
OpenFile open_to_inspect(const std::wstring& path) {
  HANDLE file = is_device(path)
                    ? INVALID_HANDLE_VALUE
                    : CreateFileW(path.c_str(), 0, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr);
  return {file == INVALID_HANDLE_VALUE ? nullptr : file, &CloseHandle};
}

using Details = BY_HANDLE_FILE_INFORMATION;

std::optional<Details> details_of(const std::wstring& path) {
  const OpenFile file = open_to_inspect(path);
  if (!file || GetFileType(file.get()) != FILE_TYPE_DISK) return {};
  Details details{};
  if (!GetFileInformationByHandle(file.get(), &details)) return {};
  return details;
}

bool is_symbolic_link(const std::wstring& path) {
  WIN32_FIND_DATAW found{};
  HANDLE search = FindFirstFileW(path.c_str(), &found);
  if (search == INVALID_HANDLE_VALUE) return false;
  FindClose(search);
  // Files in the cloud are reparse points too.
  return (found.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0 &&
         found.dwReserved0 == IO_REPARSE_TAG_SYMLINK;
}

}  // namespace

NativePath native_path(const std::string& path) {
  const std::wstring given = to_utf16(path);
  if (given.empty()) return {};
  const DWORD size = GetFullPathNameW(given.c_str(), 0, nullptr, nullptr);
  std::wstring full(size, L'\0');
  const DWORD length = GetFullPathNameW(given.c_str(), size, full.data(), nullptr);
  full.resize(length < size ? length : 0);
  if (full.size() < MAX_PATH || full.starts_with(LR"(\\?\)") || full.starts_with(LR"(\\.\)")) {
    return full;
  }
  return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

std::optional<FileStatus> status_of(const std::string& path) {
  const std::wstring wide = native_path(path);
  // What is no path must fail as it is opened, and not after a draft has been written.
  if (wide.empty() || is_device(wide)) return FileStatus{};
  const DWORD attributes = GetFileAttributesW(wide.c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) return std::nullopt;
  const std::optional<Details> details = details_of(wide);
  return FileStatus{details.has_value(), (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0,
                    details && (details->nNumberOfLinks > 1 || is_symbolic_link(wide))};
}

std::string folder_of(const std::string& path) {
  const std::size_t drive = path.size() > 1 && path[1] == ':' ? 2 : 0;
  const std::size_t separator = path.find_last_of("/\\");
  return path.substr(0, separator == std::string::npos ? drive : separator + 1);
}

// A symbolic link survives as a hard link does: status_of reports it, and it is written through.
std::string target_of(std::string path) { return path; }

bool is_same_file(const std::string& path, const std::string& input) {
  const OpenFile output = open_to_inspect(native_path(path));
  if (!output) return false;
  const OpenFile named = open_to_inspect(input == "-" ? std::wstring() : native_path(input));
  const std::optional<FileIdentity> one = identity_of(output.get());
  const std::optional<FileIdentity> other =
      identity_of(input == "-" ? GetStdHandle(STD_INPUT_HANDLE) : named.get());
  return one && other && is_same_file(*one, *other);
}

int check_write_access(const std::string& path) {
  const std::wstring wide = native_path(path);
  if (wide.empty()) return path.empty() ? ENOENT : EILSEQ;
  if (is_device(wide)) return 0;
  // For a folder, this right is that of adding a file.
  HANDLE file = CreateFileW(wide.c_str(), FILE_WRITE_DATA, kShareAll, nullptr, OPEN_EXISTING,
                            FILE_FLAG_BACKUP_SEMANTICS, nullptr);
  if (file != INVALID_HANDLE_VALUE) {
    CloseHandle(file);
    return 0;
  }
  const DWORD error = GetLastError();
  const DWORD attributes = GetFileAttributesW(wide.c_str());
  // A folder that cannot be opened may still take files; only creating one will tell.
  const bool is_folder =
      attributes != INVALID_FILE_ATTRIBUTES && (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
  return is_folder ? 0 : errno_of(error);
}

int replace_file(const std::string& from, const std::string& to) {
  const std::wstring old_name = native_path(from);
  const std::wstring new_name = native_path(to);
  constexpr DWORD kHow = MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH;
  if (MoveFileExW(old_name.c_str(), new_name.c_str(), kHow)) return 0;
  // A file that another program has open cannot be replaced.
  const int error = errno_of(GetLastError());
  return error == EACCES && details_of(new_name) ? EBUSY : error;
}

void remove_file(const NativePath& path) noexcept { DeleteFileW(path.c_str()); }

// Each C runtime has an errno of its own. Python and MSVC use the Universal one, and MinGW may not.
void publish_errno(int error) {
  HMODULE runtime = GetModuleHandleW(L"ucrtbase.dll");
  if (FARPROC set = runtime == nullptr ? nullptr : GetProcAddress(runtime, "_set_errno")) {
    reinterpret_cast<int (*)(int)>(reinterpret_cast<void (*)()>(set))(error);
  }
  errno = error;
}

int process_number() { return static_cast<int>(GetCurrentProcessId()); }

}  // namespace pdn
