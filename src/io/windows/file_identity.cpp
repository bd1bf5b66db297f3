#include "io/windows/file_identity.hpp"

#include <cstring>

namespace pdn {
namespace {

std::uint64_t from_halves(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

std::wstring final_path_of(HANDLE file) {
  // Every volume has such a name, even one without a drive letter.
  constexpr DWORD kForm = VOLUME_NAME_NT;
  const DWORD size = GetFinalPathNameByHandleW(file, nullptr, 0, kForm);
  std::wstring path(size, L'\0');
  const DWORD length = GetFinalPathNameByHandleW(file, path.data(), size, kForm);
  path.resize(length < size ? length : 0);
  return path;
}

// A file system that has no index gives 0, or 64 bits that are all set.
bool has_index(const FileIdentity& file) {
  const auto [low, high] = file.index;
  return high != 0 ? (low & high) != UINT64_MAX : low != 0 && low != UINT64_MAX;
}

}  // namespace

std::optional<FileIdentity> identity_of(HANDLE file) {
  BY_HANDLE_FILE_INFORMATION details{};
  if (GetFileType(file) != FILE_TYPE_DISK || !GetFileInformationByHandle(file, &details)) return {};
  FileIdentity identity{
      details.dwVolumeSerialNumber,
      {from_halves(details.nFileIndexHigh, details.nFileIndexLow), 0},
      from_halves(details.nFileSizeHigh, details.nFileSizeLow),
      from_halves(details.ftLastWriteTime.dwHighDateTime, details.ftLastWriteTime.dwLowDateTime),
      final_path_of(file)};
  FILE_ID_INFO wide{};
  if (GetFileInformationByHandleEx(file, FileIdInfo, &wide, sizeof wide)) {
    std::memcpy(identity.index.data(), &wide.FileId, sizeof identity.index);
  }
  return identity;
}

bool is_same_file(const FileIdentity& one, const FileIdentity& other) {
  if (one.size != other.size || one.time_written != other.time_written) return false;
  if (has_index(one) && one.index == other.index && one.volume == other.volume) return true;
  return !one.path.empty() &&
         CompareStringOrdinal(one.path.c_str(), -1, other.path.c_str(), -1, TRUE) == CSTR_EQUAL;
}

}  // namespace pdn
