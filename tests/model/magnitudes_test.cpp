#include <gtest/gtest.h>

#include <cmath>

#include "capi/caller.hpp"
#include "numbers/big_decimal.hpp"
#include "support/random.hpp"

namespace caller {
namespace {

using pdn::BigDecimal;
using pdn::Decimal;

TEST(BigDecimal, AgreesWith128Bits) {
  pdn::Random random(6);
  const auto draw = [&] {
    const std::int64_t size = std::int64_t{1} << random.between(0, 28);
    return Decimal{random.between(-size, size), static_cast<int>(random.between(-10, 10))};
  };
  for (int i = 0; i < 20000; ++i) {
    const Decimal a = draw();
    const Decimal b = draw();
    const pdn::Int128 difference = to_units(a, 10).value_or(0) - to_units(b, 10).value_or(0);
    ASSERT_EQ(to_text((BigDecimal(a) - b).rounded()), to_text(Decimal{difference, -10}));
    ASSERT_EQ(BigDecimal(a) < b, difference < 0);
    ASSERT_EQ(to_text((BigDecimal(a) * b).rounded()),
              to_text(Decimal{a.digits * b.digits, a.exponent + b.exponent}));
  }
}

TEST(BigDecimal, KeepsSmallTermsBesideHugeOnes) {
  const BigDecimal sum = BigDecimal(Decimal{1, 300}) - Decimal{15, -301};
  EXPECT_EQ(to_double((sum - Decimal{1, 300}).rounded()), -1.5e-300);
  EXPECT_EQ(to_text(sum.rounded()), "1" + std::string(300, '0'));
  pdn::ProductSum products;
  for (int i = 0; i < 1000; ++i) products.add({INT64_MAX, i % 2 * 32}, {INT64_MAX});
  const BigDecimal square = BigDecimal(Decimal{INT64_MAX}) * Decimal{INT64_MAX};
  EXPECT_EQ((products.total() - square * Decimal{500} - square * Decimal{500, 32}).sign(), 0);
}

int solves_of(RealNetwork& network, const char* mode = "exact") {
  const Solver solver;
  int solves = 0;
  pdnet_setlog(
      solver,
      [](void* count, const char* line) { *static_cast<int*>(count) += has(line, "problem:"); },
      &solves);
  solver.set("log_level", "1");
  solver.set("supply_mode", mode);
  EXPECT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
  return solves;
}

TEST(Magnitudes, HugeValuesThatAreNotMetCostNoSecondSolve) {
  constexpr int kSide = 60;
  pdn::Random random(7);
  for (const double huge : {1., 1e6, 1e18, 1e300, kInf}) {
    RealNetwork network(Reals(2 * kSide), {});
    for (int row = 1; row <= kSide; ++row) {
      network.b[row - 1] = row % 2 == 0 ? huge : 1;
      network.b[kSide + row - 1] = -random.fraction();
      for (int column = kSide + 1; column <= 2 * kSide; ++column) {
        network.add({row, column, 0, huge, random.fraction() < 0.6 ? huge : random.fraction()});
      }
    }
    EXPECT_EQ(solves_of(network, "supply_limit"), 1) << huge;
  }
}

TEST(Magnitudes, SmallFlowsSurviveBesideHugeOnes) {
  const Solver solver;
  RealNetwork tiers({1e200, -1e200, 1.5, -1.5, 1e-200, -1e-200}, {{1, 2, 0, kInf, 1e-200},
                                                                  {3, 4, 0, 1, 2},
                                                                  {3, 4, 0, 1e300, 4},
                                                                  {5, 6, 0, kInf, 1e200},
                                                                  {5, 6, 0, kInf, 2e200}});
  ASSERT_EQ(solver.solve(tiers), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(tiers.flow, (Reals{1e200, 1, 0.5, 1e-200, 0}));
  EXPECT_EQ(solver.info("objective"), "6");
  EXPECT_EQ(solver.real("objective_error"), 0);
  tiers.u[2] = 0.25;
  EXPECT_EQ(solver.solve(tiers), PDNET_INFEASIBLE);
  // Two-way links without cost, whose bounds mean "free".
  for (const double huge : {1e15, 1e18, 1e300}) {
    RealNetwork links({0.001, -0.001}, {{1, 2, -huge, huge, 0}, {2, 1, -huge, huge, 0}});
    ASSERT_EQ(solver.solve(links), PDNET_OPTIMAL) << solver.message();
    EXPECT_EQ(links.flow[0] - links.flow[1], 0.001);
  }
}

TEST(Magnitudes, RoundedSuppliesStillBalanceAfterRefinement) {
  const Solver solver;
  const double third = 1. / 3;
  RealNetwork network({third, third, third, -1, 1e30, -1e30},
                      {{1, 4, 0, third, 3}, {2, 4, 0, 1, 3}, {3, 4, 0, 1, 3}, {5, 6, 0, kInf, 0}});
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
  EXPECT_NEAR(solver.real("objective"), 3, 1e-14);
  EXPECT_GT(solver.real("flow_error"), 0);
  // The tolerance of the large supplies must not excuse a small one that has no way out.
  for (const double large : {1e9 / 3, 1e30 / 3}) {
    RealNetwork stranded({large, -large, 1.5, -1.5}, {{1, 2, 0, kInf, 1}});
    EXPECT_EQ(solver.solve(stranded), PDNET_INFEASIBLE);
  }
  RealNetwork noisy({5, -5, 0.1 + 0.2 - 0.3}, {{1, 2, 0, kInf, 1}});
  ASSERT_EQ(solver.solve(noisy), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(noisy.flow[0], 5);
  // The limit is 0.29999999999999993, and the lower bound asks for 0.3.
  solver.set("supply_mode", "supply_limit");
  RealNetwork forced({0.7 - 0.4, -0.3, 1, -1}, {{1, 2, 0.3, 1, 1}, {3, 4, 0, 1, 1e30}});
  forced.b.push_back(1);
  ASSERT_EQ(solver.solve(forced), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(forced.flow, (Reals{0.3, 1}));
}

TEST(Magnitudes, AnInfiniteCostForbidsAnArcOfIntegers) {
  const Solver solver;
  IntegerNetwork network = triangle();
  network.c[0] = PDNET_INF;
  network.l[0] = -4;
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_EQ(network.flow, (Integers{0, 0, 5}));
  network.c[2] = PDNET_INF;
  EXPECT_EQ(solver.solve(network), PDNET_INFEASIBLE);
  network.l[0] = 1;
  EXPECT_EQ(solver.solve(network), PDNET_INVALID_ARGUMENT);
}

TEST(Magnitudes, CheckSeesSmallFaultsBesideHugeNumbers) {
  const Folder folder;
  const Solver solver;
  const auto check = [&](const std::string& problem, const std::string& solution) {
    EXPECT_EQ(pdnet_readfile(solver, folder.write("in", problem).c_str()), 0);
    pdnet_checksolution(solver, folder.write("claim", solution).c_str());
    return solver.message();
  };
  const std::string ways = "n 1 1\nn 2 -1\na 1 2 0 1 4.5\na 1 3 0 1 1.5\na 3 2 0 1 0\n";
  for (const std::string huge : {"1e18", "1e300", "inf"}) {
    std::string unused = "p min 3 4\n" + ways;
    unused.append("a 2 1 0 1 ").append(huge);
    EXPECT_EQ(check(unused, "s 1.5\nf 1 3 1\nf 3 2 1"), "");
    EXPECT_PRED2(has, check(unused, "s 0\nf 1 2 1"), "says 0, but the flow comes to 4.5");
    EXPECT_PRED2(has, check(unused, "s 4.5\nf 1 2 1"), "costs 4.5, and the optimum is 1.5");
  }
  EXPECT_PRED2(has, check("p min 3 4\n" + ways + "a 2 2 0 1 inf", "s 4.5\nf 1 2 1\nf 2 2 1"),
               "forbidden");
  const std::string used = "p min 5 4\n" + ways + "n 4 1\nn 5 -1\na 4 5 0 1 1e300";
  EXPECT_EQ(check(used, "s 1e300\nf 1 3 1\nf 3 2 1\nf 4 5 1"), "");
  EXPECT_PRED2(has, check(used, "s 1e300\nf 1 2 1\nf 4 5 1"), "less by 3");
  // Totals and potentials from costs that were rounded to 12 decimals.
  const std::string thirds =
      "p min 2 3\nn 1 1\nn 2 -1\na 1 2 0 2 .000003333333333333333333333\na 1 2 0 2 "
      "333.33333333333333"
      "\na 1 2 0 2 1e18";
  const std::string flow = "\nf 1 2 1\nd 1 .000003333333\nd 2 0";
  EXPECT_EQ(check(thirds, "s .000003333333" + flow), "");
  EXPECT_PRED2(has, check(thirds, "s .0000033333" + flow), "the 's' line");
  const std::string amounts = "p min 5 4\n" + ways + "n 4 1e40\nn 5 -1e40\na 4 5 0 inf 0.1";
  EXPECT_PRED2(has, check(amounts, "s 1e39\nf 4 5 1e40"), "not conserved at node 1");
}

}  // namespace
}  // namespace caller
