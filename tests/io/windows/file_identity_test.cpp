#include "io/windows/file_identity.hpp"

#include <gtest/gtest.h>

#include "capi/caller.hpp"
#include "io/file_system.hpp"

namespace pdn {
namespace {

FileIdentity identity_at(std::wstring path, std::uint64_t low, std::uint64_t high = 0) {
  return {
      .volume = 7, .index = {low, high}, .size = 90, .time_written = 5, .path = std::move(path)};
}

TEST(FileIdentity, WithoutAnIndexThePathDecides) {
  for (const auto& [low, high] :
       {std::array<std::uint64_t, 2>{0, 0}, {UINT64_MAX, 0}, {UINT64_MAX, UINT64_MAX}}) {
    EXPECT_FALSE(is_same_file(identity_at(L"in", low, high), identity_at(L"out", low, high)));
    EXPECT_FALSE(is_same_file(identity_at(L"", low, high), identity_at(L"", low, high)));
    EXPECT_TRUE(is_same_file(identity_at(L"in", low, high), identity_at(L"IN", low, high)));
  }
}

TEST(FileIdentity, ARepeatedIndexIsNotEnough) {
  const FileIdentity input = identity_at(L"in", 3);
  EXPECT_TRUE(is_same_file(input, identity_at(L"hard link", 3)));
  EXPECT_FALSE(is_same_file(input, identity_at(L"out", 3, 1)));
  for (const auto member :
       {&FileIdentity::size, &FileIdentity::time_written, &FileIdentity::volume}) {
    FileIdentity output = identity_at(L"out", 3);
    ++(output.*member);
    EXPECT_FALSE(is_same_file(input, output));
  }
}

TEST(FileIdentity, AnOpenFileHasAPathThatTellsItFromItsCopy) {
  const caller::Folder folder;
  const auto without_index = [](const std::string& path) {
    HANDLE file =
        CreateFileW(native_path(path).c_str(), 0, kShareAll, nullptr, OPEN_EXISTING, 0, nullptr);
    FileIdentity identity = identity_of(file).value();
    CloseHandle(file);
    identity.index = {};
    identity.time_written = 0;
    return identity;
  };
  const FileIdentity input = without_index(folder.write("in", "text"));
  EXPECT_TRUE(is_same_file(input, without_index(folder.path("./IN"))));
  EXPECT_FALSE(is_same_file(input, without_index(folder.write("copy", "text"))));
}

}  // namespace
}  // namespace pdn
