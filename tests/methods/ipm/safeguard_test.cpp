#include "methods/ipm/safeguard.hpp"

#include <gtest/gtest.h>

namespace pdn {
namespace {

using Stage = Safeguard::Stage;

struct Steps {
  // Each multiplies the two figures by these factors. Returns how many recentrings are asked for.
  int take(int count, double merit_factor, double imbalance_factor) {
    int recentrings = 0;
    for (int step = 0; step < count; ++step) {
      merit *= merit_factor;
      imbalance *= imbalance_factor;
      recentrings += static_cast<int>(safeguard.judge(merit, imbalance, merit));
    }
    return recentrings;
  }

  Safeguard safeguard;
  double merit = 1;
  double imbalance = 1;
};

TEST(Safeguard, StaysBoldWhileBothFiguresFallOrTheMeritFallsSteeply) {
  for (const auto& [merit, imbalance] : {std::pair{0.7, 0.7}, {0.7, 0.0}, {0.3, 1.0}}) {
    Steps steps;
    EXPECT_EQ(steps.take(100, merit, imbalance), 0);
    EXPECT_EQ(steps.safeguard.stage(), Stage::kBold);
  }
}

TEST(Safeguard, RecentresWhenEitherStandsStill) {
  for (const auto& [merit, imbalance] : {std::pair{0.7, 1.0}, {1.0, 0.1}}) {
    Steps steps;
    EXPECT_EQ(steps.take(6, merit, imbalance), 1);
    EXPECT_EQ(steps.safeguard.stage(), Stage::kCautious);
  }
}

TEST(Safeguard, RecentresWhileThatGainsAndThenDampsBeforeItGivesUp) {
  Steps steps;
  for (int stall = 0; stall < 10; ++stall) {
    EXPECT_EQ(steps.take(1, 0.01, 0.01) + steps.take(4, 1, 1), 1);
  }
  EXPECT_EQ(steps.take(15, 1, 1), 2);
  EXPECT_EQ(steps.safeguard.stage(), Stage::kDamped);
  EXPECT_EQ(steps.take(10, 1, 1), 0);
  EXPECT_EQ(steps.safeguard.stage(), Stage::kExhausted);
}

}  // namespace
}  // namespace pdn
