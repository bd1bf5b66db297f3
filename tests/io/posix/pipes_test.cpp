#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <thread>

#include "capi/caller.hpp"
#include "support/environment.hpp"

namespace caller {
namespace {

class Pipes : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(pipe(ends_.data()), 0); }
  void TearDown() override {
    for (const int end : ends_) close(end);
  }
  [[nodiscard]] std::string path_of(int end) const {
    return "/dev/fd/" + std::to_string(ends_[end]);
  }

  std::array<int, 2> ends_{};
  Solver solver_;
};

TEST_F(Pipes, WritingToOneThatNobodyReadsCanBeCancelled) {
  solve_wide_file(solver_);
  ASSERT_EQ(write(ends_[1], "c\n", 2), 2);  // so that no whole block fits
  pdnet_setprogress(
      solver_, [](void*, std::int64_t, double, double) { return 1; }, nullptr);
  EXPECT_EQ(pdnet_writesolution(solver_, path_of(1).c_str(), 0), PDNET_INTERRUPTED);
}

TEST_F(Pipes, ASilentOneHonoursTheTimeLimit) {
  solver_.set("time_limit", "0");
  EXPECT_EQ(pdnet_readfile(solver_, path_of(0).c_str()), PDNET_TIME_LIMIT);
}

// The writer closes it while the reader waits. The time limit turns a hang into a failure.
void expect_named_pipe_to_be_read_to_its_end() {
  const Folder folder;
  const std::string path = folder.path("pipe");
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  std::thread writer([&path] {
    std::ofstream pipe(path);
    pipe << "p min 2 1\na 1 2 0 1 1\n" << std::flush;
    std::this_thread::sleep_for(std::chrono::milliseconds(120));
  });
  const Solver solver;
  solver.set("time_limit", "20");
  EXPECT_EQ(pdnet_readfile(solver, path.c_str()), 0) << solver.message();
  writer.join();
  EXPECT_EQ(solver.integer("file_arcs"), 1);
}

TEST(NamedPipe, IsReadUntilItsWriterCloses) { expect_named_pipe_to_be_read_to_its_end(); }

TEST_F(Pipes, ServeAProgramWithMoreOpenFilesThanAnFdSetHolds) {
  if (is_emulated()) GTEST_SKIP() << "the emulator's select ends at FD_SETSIZE";
  rlimit limit{};
  ASSERT_EQ(getrlimit(RLIMIT_NOFILE, &limit), 0);
  limit.rlim_cur = std::max<rlim_t>(limit.rlim_cur, FD_SETSIZE + 100);
  if (setrlimit(RLIMIT_NOFILE, &limit) != 0) GTEST_SKIP() << "so many files are not allowed";
  std::vector<int> copies{dup(ends_[1])};
  while (copies.back() >= 0 && copies.back() < FD_SETSIZE) copies.push_back(dup(ends_[1]));
  EXPECT_GE(copies.back(), FD_SETSIZE);
  expect_named_pipe_to_be_read_to_its_end();
  solver_.set("time_limit", "0.1");
  EXPECT_EQ(pdnet_readfile(solver_, path_of(0).c_str()), PDNET_TIME_LIMIT);
  for (const int copy : copies) close(copy);
}

TEST(Devices, AFullOneSetsErrno) {
  if (!std::filesystem::exists("/dev/full")) GTEST_SKIP() << "there is no /dev/full";
  const Solver solver;
  solve_wide_file(solver);
  const std::int32_t code = pdnet_writesolution(solver, "/dev/full", 0);
  EXPECT_EQ(errno, ENOSPC);
  EXPECT_EQ(code, PDNET_FILE_ERROR);
}

}  // namespace
}  // namespace caller
