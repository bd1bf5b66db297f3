#pragma once

#include <optional>
#include <string>

// Files by name, as posix/ and windows/ provide them. On Windows a path is UTF-8; elsewhere it is
// the system's own bytes. An int result is 0, or else the reason as a value of errno.
namespace pdn {

#ifdef _WIN32
using NativePath = std::wstring;
#else
using NativePath = std::string;
#endif

// As the system takes it. On Windows that is absolute, in UTF-16, and free of the limit of 260
// characters; or empty, if the text is no path or no UTF-8.
NativePath native_path(const std::string& path);

struct FileStatus {
  bool is_regular = false;
  bool is_folder = false;
  bool is_linked = false;  // so that replacing it would part it from its other names
};

// Empty if there is no such file.
std::optional<FileStatus> status_of(const std::string& path);

// With its final separator; empty for the current folder.
std::string folder_of(const std::string& path);

// The file to write in place of this path, so that symbolic links survive; "-" for standard output.
std::string target_of(std::string path);

// Whether `path` is a regular file, and the one that is read from `input`; "-" is standard input.
bool is_same_file(const std::string& path, const std::string& input);

// Whether the file, or a new file in the folder, may be written.
int check_write_access(const std::string& path);

// Renames at one stroke, and so as to outlast a power cut. EBUSY says that `to` cannot be replaced,
// but may yet be written.
int replace_file(const std::string& from, const std::string& to);

// Needs no memory, so that it can tidy up when there is none.
void remove_file(const NativePath& path) noexcept;

// Sets errno for the caller of the library.
void publish_errno(int error);

int process_number();

}  // namespace pdn
