#include "support/isa.hpp"

#include <gtest/gtest.h>

namespace pdn {
namespace {

TEST(Isa, TheWidestVectorsRunOnlyWhenNamed) {
  EXPECT_EQ(chosen_isa(SimdChoice::kAuto, Isa::kAvx512), Isa::kAvx2);
  EXPECT_EQ(chosen_isa(SimdChoice::kAvx2, Isa::kAvx512), Isa::kAvx2);
  EXPECT_EQ(chosen_isa(SimdChoice::kAvx512, Isa::kAvx512), Isa::kAvx512);
  EXPECT_EQ(chosen_isa(SimdChoice::kBaseline, Isa::kAvx512), Isa::kBaseline);
}

TEST(Isa, IsNeverWiderThanTheProcessor) {
  EXPECT_EQ(chosen_isa(SimdChoice::kAvx512, Isa::kAvx2), Isa::kAvx2);
  EXPECT_EQ(chosen_isa(SimdChoice::kAuto, Isa::kBaseline), Isa::kBaseline);
}

}  // namespace
}  // namespace pdn
