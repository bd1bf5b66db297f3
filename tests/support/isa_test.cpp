#include "support/isa.hpp"

#include <gtest/gtest.h>

namespace pdn {
namespace {

TEST(Isa, IsTheWidestUnlessTheBaselineIsNamed) {
  for (const SimdChoice choice : {SimdChoice::kAuto, SimdChoice::kAvx2, SimdChoice::kAvx512}) {
    EXPECT_EQ(chosen_isa(choice, Isa::kAvx2), Isa::kAvx2);
  }
  EXPECT_EQ(chosen_isa(SimdChoice::kBaseline, Isa::kAvx2), Isa::kBaseline);
}

TEST(Isa, IsNeverWiderThanTheProcessor) {
  EXPECT_EQ(chosen_isa(SimdChoice::kAvx512, Isa::kBaseline), Isa::kBaseline);
  EXPECT_EQ(chosen_isa(SimdChoice::kAuto, Isa::kBaseline), Isa::kBaseline);
}

}  // namespace
}  // namespace pdn
