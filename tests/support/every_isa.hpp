#pragma once

#include <gtest/gtest.h>

#include <array>
#include <string>

#include "support/isa.hpp"

namespace pdn {

// The fixture of a TEST_P that runs once for each instruction set, and is skipped for those that
// the processor lacks. Each suite needs PDNET_FOR_EVERY_ISA(Suite).
class EveryIsa : public testing::TestWithParam<Isa> {
 public:
  // As the parameter `simd` takes it.
  static const char* name_of(Isa isa) {
    return std::array{"baseline", "avx2"}.at(static_cast<int>(isa));
  }

 protected:
  void SetUp() override {
    if (GetParam() > widest_isa()) GTEST_SKIP() << "the processor lacks " << name_of(GetParam());
  }
};

}  // namespace pdn

#define PDNET_FOR_EVERY_ISA(Suite)                                    \
  INSTANTIATE_TEST_SUITE_P(                                           \
      , Suite, testing::Values(pdn::Isa::kBaseline, pdn::Isa::kAvx2), \
      [](const auto& test) { return std::string(pdn::EveryIsa::name_of(test.param)); })
