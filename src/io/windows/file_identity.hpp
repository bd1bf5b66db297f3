#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "io/windows/win32.hpp"

namespace pdn {

// What tells one open file from another. The index alone does not: WebDAV gives every file 0, ReFS
// has no unique one of 64 bits, and some shared folders give it out again once a file is closed.
struct FileIdentity {
  std::uint64_t volume = 0;
  std::array<std::uint64_t, 2> index{};  // the low half first
  std::uint64_t size = 0;
  std::uint64_t time_written = 0;
  std::wstring path;  // behind any links; empty if the system does not say
};

// Empty unless it is a file on a disk.
std::optional<FileIdentity> identity_of(HANDLE file);

// Both must have been taken while both files were open.
bool is_same_file(const FileIdentity& one, const FileIdentity& other);

}  // namespace pdn
