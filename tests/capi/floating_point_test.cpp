// The caller's floating-point modes, and a parent project's compiler flags, change no result.
#include <gtest/gtest.h>

#include <cfenv>
#include <cfloat>
#include <cmath>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "support/floating_point.hpp"
#include "support/random_networks.hpp"

namespace caller {
namespace {

bool flushes_to_zero() {
  const volatile double least = DBL_MIN;
  const volatile double half = least / 2;
  return half == 0;
}

// What a program that was linked with -ffast-math does as it starts.
void start_flushing() {
#if defined(__x86_64__)
  _mm_setcsr(_mm_getcsr() | 0x8040);
#elif defined(__aarch64__)
  std::uint64_t control = 0;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  __asm__ volatile("msr fpcr, %0" : : "r"(control | 1 << 24));
#endif
}

class FloatingPoint : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_FALSE(flushes_to_zero()) << "loading the library has changed the modes";
    start_flushing();
    const bool can_flush = flushes_to_zero();
    pdn::use_default_floating_point();
    if (!can_flush) GTEST_SKIP() << "flush-to-zero cannot be set on this processor";
  }
  void TearDown() override { pdn::use_default_floating_point(); }
};

TEST_F(FloatingPoint, SubnormalDataSurviveACallerThatFlushes) {
  RealNetwork network({2, -2}, {{1, 2, 0, 2, 3e-310}, {1, 2, 0, 2, 1e-310}, {1, 2, 0, 2, 2e-310}});
  const Solver solver;
  start_flushing();
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
  const double objective = solver.real("objective");
  EXPECT_TRUE(flushes_to_zero());
  pdn::use_default_floating_point();
  EXPECT_EQ(network.flow, (Reals{0, 2, 0}));
  EXPECT_NEAR(objective / 2e-310, 1, 1e-9);
}

TEST_F(FloatingPoint, TheIteratesDependOnNoModeOfTheCallerOrItsCallbacks) {
  Dice dice(1);
  IntegerNetwork network = solvable_network(dice, 300, 1500);
  const Solver solver;
  solver.set("algorithm", "ipm");
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  ASSERT_GT(solver.integer("iterations"), 1);
  const std::string mu = solver.info("mu");
  const auto meddle = [](void* calls, std::int64_t, double, double) {
    *static_cast<int*>(calls) += flushes_to_zero() ? 0 : 1;
    start_flushing();
    return std::fesetround(FE_DOWNWARD);
  };
  int calls = 0;
  pdnet_setprogress(solver, meddle, &calls);
  start_flushing();
  std::fesetround(FE_UPWARD);
  std::feclearexcept(FE_ALL_EXCEPT);
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0);
  EXPECT_EQ(std::fegetround(), FE_UPWARD);
  EXPECT_EQ(solver.info("mu"), mu);
  EXPECT_GE(calls, solver.integer("iterations"));
}

// The stage `debug` runs this in a build that was asked for -ffast-math.
TEST_F(FloatingPoint, NanIsRefusedInEveryArray) {
  for (const auto array : {&RealNetwork::b, &RealNetwork::c, &RealNetwork::l, &RealNetwork::u}) {
    RealNetwork network({1, -1}, {{1, 2, 0, INFINITY, 0.5}});
    ASSERT_EQ(Solver().solve(network), PDNET_OPTIMAL);
    (network.*array)[0] = NAN;
    EXPECT_EQ(Solver().solve(network), PDNET_INVALID_ARGUMENT);
  }
}

}  // namespace
}  // namespace caller
