#include <gtest/gtest.h>

#include <cerrno>
#include <thread>

#include "capi/caller.hpp"
#include "io/windows/win32.hpp"

namespace caller {
namespace {

class NamedPipe : public testing::Test {
 protected:
  void SetUp() override {
    pipe_ = CreateNamedPipeA(path_.c_str(), PIPE_ACCESS_DUPLEX, 0, 1, 4096, 4096, 0, nullptr);
    ASSERT_NE(pipe_, INVALID_HANDLE_VALUE);
  }
  void TearDown() override { CloseHandle(pipe_); }

  std::string path_ = R"(\\.\pipe\pdnet-)" + std::to_string(GetCurrentProcessId());
  HANDLE pipe_ = nullptr;
  Solver solver_;
};

TEST_F(NamedPipe, WritingToOneThatNobodyReadsCanBeCancelled) {
  solve_wide_file(solver_);
  // Late enough for the write to have blocked.
  pdnet_setprogress(
      solver_, [](void*, std::int64_t, double seconds, double) { return seconds > 0.2 ? 1 : 0; },
      nullptr);
  EXPECT_EQ(pdnet_writesolution(solver_, path_.c_str(), 0), PDNET_INTERRUPTED) << solver_.message();
}

TEST_F(NamedPipe, ASilentOneHonoursTheTimeLimit) {
  solver_.set("time_limit", "0.2");
  EXPECT_EQ(pdnet_readfile(solver_, path_.c_str()), PDNET_TIME_LIMIT) << solver_.message();
}

TEST_F(NamedPipe, IsReadUntilItsWriterCloses) {
  std::thread writer([this] {
    ConnectNamedPipe(pipe_, nullptr);
    for (const std::string_view piece : {"p min 2 1\r", "\na 1 2", " 0 1 1"}) {
      DWORD count = 0;
      WriteFile(pipe_, piece.data(), static_cast<DWORD>(piece.size()), &count, nullptr);
      FlushFileBuffers(pipe_);
    }
    DisconnectNamedPipe(pipe_);
  });
  EXPECT_EQ(pdnet_readfile(solver_, path_.c_str()), 0) << solver_.message();
  writer.join();
  EXPECT_EQ(solver_.integer("file_arcs"), 1);
}

TEST(Windows, AFileInUseIsWrittenInPlace) {
  const Folder folder;
  const Solver solver;
  solve_wide_file(solver);
  const std::string path = folder.write("out", std::string(1'000'000, '?'));
  {
    const std::ifstream reader(path);
    EXPECT_EQ(pdnet_writesolution(solver, path.c_str(), 0), 0) << solver.message();
  }
  EXPECT_TRUE(contents_of(path).starts_with("c status optimal\n"));
  EXPECT_FALSE(has(contents_of(path), "?"));
  EXPECT_EQ(folder.files(), 1);
}

// Python's ctypes reads that one.
TEST(Windows, ErrnoReachesTheUniversalRuntime) {
  const FARPROC symbol = GetProcAddress(LoadLibraryW(L"ucrtbase.dll"), "_errno");
  ASSERT_NE(symbol, nullptr);
  int* const error = reinterpret_cast<int* (*)()>(reinterpret_cast<void (*)()>(symbol))();
  *error = 0;
  EXPECT_EQ(pdnet_readfile(Solver(), Folder().path("absent").c_str()), PDNET_FILE_ERROR);
  EXPECT_EQ(*error, ENOENT);
}

TEST(Windows, APathThatIsNoUtf8IsRefused) {
  const Folder folder;
  const Solver solver;
  solve_wide_file(solver);
  const std::string path = folder.path("Z\xfcrich");
  const std::int32_t code = pdnet_writesolution(solver, path.c_str(), 0);
  EXPECT_EQ(errno, EILSEQ);
  EXPECT_EQ(code, PDNET_FILE_ERROR);
  EXPECT_EQ(folder.files(), 0);
}

}  // namespace
}  // namespace caller
