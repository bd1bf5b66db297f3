#include "support/power_of_ten.hpp"

#include <gtest/gtest.h>

#include <string>

namespace pdn {
namespace {

TEST(PowersOfTen, AreTheNearestDoubles) {
  for (int exponent = 0; exponent <= DBL_MAX_10_EXP; ++exponent) {
    EXPECT_EQ(kDoublePowersOfTen.at(exponent), std::stod("1e" + std::to_string(exponent)))
        << exponent;
  }
  EXPECT_EQ(times_power_of_ten(3, -1), 0.3);
}

}  // namespace
}  // namespace pdn
