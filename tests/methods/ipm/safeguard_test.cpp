#include "methods/ipm/safeguard.hpp"

#include <gtest/gtest.h>

namespace pdn {
namespace {

// The safeguard after so many steps that multiply its two figures by these factors.
Safeguard after_steps(int steps, double merit_factor, double imbalance_factor) {
  Safeguard safeguard;
  double merit = 1;
  double imbalance = 1;
  for (int step = 0; step < steps; ++step)
    safeguard.judge(merit *= merit_factor, imbalance *= imbalance_factor);
  return safeguard;
}

TEST(Safeguard, StaysBoldWhileBothFiguresFall) {
  EXPECT_TRUE(after_steps(100, 0.7, 0.7).is_bold());
  EXPECT_TRUE(after_steps(100, 0.7, 0).is_bold());
}

TEST(Safeguard, StepsInWhenEitherStandsStill) {
  EXPECT_FALSE(after_steps(6, 0.7, 1).is_bold());
  EXPECT_FALSE(after_steps(6, 1, 0.1).is_bold());
}

TEST(Safeguard, AcceptsASteepFallOfTheMeritAlone) {
  EXPECT_TRUE(after_steps(100, 0.3, 1).is_bold());
}

TEST(Safeguard, ShortensToADampedStepBeforeItGivesUp) {
  Safeguard safeguard;
  int plain_steps = 0;
  for (int step = 0; step < 100 && !safeguard.is_exhausted(); ++step) {
    const Safeguard before = safeguard;
    safeguard.judge(1, 1);
    EXPECT_LE(safeguard.overshoot(), before.overshoot());
    EXPECT_LE(safeguard.tolerance_share(), before.tolerance_share());
    plain_steps += static_cast<int>(safeguard.is_plain());
  }
  EXPECT_TRUE(safeguard.is_exhausted());
  EXPECT_GT(plain_steps, 1);
}

}  // namespace
}  // namespace pdn
