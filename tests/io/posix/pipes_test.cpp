#include <gtest/gtest.h>
#include <unistd.h>

#include <cerrno>

#include "capi/caller.hpp"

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
