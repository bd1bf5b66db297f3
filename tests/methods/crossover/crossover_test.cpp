#include "methods/crossover/crossover.hpp"

#include <gtest/gtest.h>

#include "methods/crossover/warm_start.hpp"
#include "methods/simplex/simplex.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

// From the optimum of the network as it was before a few changes.
struct Mended {
  Mended(int seed, Work limit) : test(Isa::kBaseline, seed % 2 + 1) {
    Random random(seed);
    network = random_network(random, 300, 3000, -100, 1000, 50);
    Solution start = make_simplex(network, {}, test.context)->solve().solution;
    for (int change = 0; change < 5; ++change) network.cost[random.between(0, 2999)] -= 700;
    Pseudoflow pseudoflow(network, std::move(start));
    Partition partition =
        partition_around(pseudoflow, count_faults(pseudoflow, test.team), test.team);
    const CoreSolver by_simplex = [&](const Network& core, Solution guess, Budget& /*budget*/) {
      largest_core = std::max(largest_core, core.arcs());
      return make_simplex(core, std::move(guess), test.context)->solve();
    };
    Budget budget(test.monitor, limit);
    outcome = cross_over(std::move(pseudoflow), partition, by_simplex, budget, test.context);
  }

  TestContext test;
  Network network;
  Outcome outcome;
  Arc largest_core = 0;
};

TEST(Crossover, ReachesTheOptimumThroughASmallCore) {
  for (int seed = 0; seed < 20; ++seed) {
    const Mended mended(seed, kEndlessWork);
    EXPECT_EQ(optimum_fault(mended.network, mended.outcome), "") << seed;
    EXPECT_LT(mended.largest_core, mended.network.arcs() / 2) << seed;
  }
}

TEST(Crossover, LeavesAStartWhenItsBudgetIsSpent) {
  const Mended mended(1, 1);
  EXPECT_EQ(mended.outcome.verdict, Verdict::kUndecided);
  EXPECT_TRUE(is_within_bounds(mended.network, mended.outcome.solution));
}

}  // namespace
}  // namespace pdn
