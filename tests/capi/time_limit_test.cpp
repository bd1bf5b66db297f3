// Limits that fire in the middle of a solve. No test here depends on the speed of the machine.
#include <gtest/gtest.h>

#include <chrono>
#include <thread>

#include "support/audit.hpp"
#include "support/generated_networks.hpp"

namespace caller {
namespace {

// Longer than the pause between two reports, so that each look at the clock leads to a report. The
// solve thus lasts long enough on any machine.
std::int32_t dawdle(void* reports, std::int64_t /*iterations*/, double /*seconds*/,
                    double /*gap*/) {
  ++*static_cast<int*>(reports);
  std::this_thread::sleep_for(std::chrono::milliseconds(25));
  return 0;
}

struct Case {
  const char* algorithm;
  const char* family;
  const char* work;  // a statistic that counts it; null if the method is open
};

// Lengthens the limit until it stops a solve that is well under way.
void stop_in_mid_solve(const Solver& solver, IntegerNetwork& network, const char* work) {
  int reports = 0;
  pdnet_setprogress(solver, dawdle, &reports);
  for (double limit = 0.06;; limit *= 1.5) {
    reports = 0;
    ASSERT_EQ(pdnet_setdblparm(solver, "time_limit", limit), 0);
    ASSERT_EQ(solver.solve(network), PDNET_TIME_LIMIT) << "with a limit of " << limit;
    EXPECT_GE(solver.real("seconds"), limit);
    if (reports >= 3 && (work == nullptr || solver.integer(work) >= 2)) return;
  }
}

TEST(TimeLimit, StopsEveryMethodInMidSolveAndLeavesTheHandleSound) {
  for (const Case& test : {Case{"auto", "mesh", nullptr},
                           {"ipm", "netgen_lo", "iterations"},
                           {"classic", "netgen_8", "iterations"},
                           {"simplex", "mesh", "pivots"}}) {
    SCOPED_TRACE(test.algorithm);
    IntegerNetwork network = generated_network(test.family, 14, 1);
    const Solver solver;
    solver.set("algorithm", test.algorithm);
    ASSERT_NO_FATAL_FAILURE(stop_in_mid_solve(solver, network, test.work));
    EXPECT_EQ(solver.integer("status"), PDNET_TIME_LIMIT);
    EXPECT_EQ(network.flow, Integers(network.na(), IntegerNetwork::kUnwritten));
    EXPECT_EQ(pdnet_getflows(solver, network.na(), network.flow.data()), PDNET_NO_RESULT);
    pdnet_setprogress(solver, nullptr, nullptr);
    solver.set("time_limit", "inf");
    solver.set("algorithm", "auto");
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
    EXPECT_EQ(proof_fault(solver, network, PDNET_OPTIMAL), "");
  }
}

}  // namespace
}  // namespace caller
