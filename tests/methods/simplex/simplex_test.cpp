#include "methods/simplex/simplex.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <string>
#include <utility>

#include "support/small_networks.hpp"

namespace pdn {
namespace {

struct Attempt : Outcome {
  Attempt(const Network& network, Solution start, Isa isa = widest_isa(),
          Work limit = kEndlessWork) {
    TestContext test(isa, network.arcs() % 2 + 1);
    const auto simplex = make_simplex(network, std::move(start), test.context);
    static_cast<Outcome&>(*this) = simplex->solve(limit);
    work = simplex->work();
    pivots = test.statistics.pivots;
  }
  Work work = 0;
  std::int64_t pivots = 0;
};

// The largest cost decides the width of the potentials. The sizes lie on both sides of tiny.
class SimplexWithCosts : public testing::TestWithParam<Cost> {};
INSTANTIATE_TEST_SUITE_P(UpTo, SimplexWithCosts,
                         testing::Values(1, 1000, 20'000'000, Cost{1} << 40, Cost{1} << 55));

TEST_P(SimplexWithCosts, ReachesTheOptimumFromAnyStartWithEveryInstructionSet) {
  Random random(GetParam());
  for (int round = 0; round < 400; ++round) {
    const auto nodes = static_cast<Node>(random.between(2, 90));
    const auto arcs = static_cast<Arc>(random.between(0, round % 4 == 0 ? 600 : 150));
    const Network network =
        random_network(random, nodes, arcs, round % 2 == 0 ? 0 : -GetParam(), GetParam(),
                       round % 3 == 0 ? 2 : Flow{1} << (round % 50));
    const Attempt cold(network, {});
    ASSERT_EQ(optimum_fault(network, cold), "") << round;
    const Attempt baseline(network, {}, Isa::kBaseline);
    ASSERT_EQ(baseline.solution.flow, cold.solution.flow) << round;
    ASSERT_EQ(baseline.work, cold.work) << round;
    const Attempt warm(network, random_guess(random, network, GetParam()));
    ASSERT_EQ(optimum_fault(network, warm), "") << round;
  }
}

// Dense enough for shortlists. The fewer arcs carry the supplies, the longer the lists last.
TEST_P(SimplexWithCosts, ReachesTheOptimumOfADenseNetwork) {
  Random random(GetParam());
  for (int round = 0; round < 30; ++round) {
    Network network =
        random_network(random, 20, 5000 + round % 2, round % 3 == 0 ? -GetParam() / 50 : 0,
                       GetParam(), Flow{1} << round);
    for (Flow& supply : network.supply) supply /= 1 + round % 5 * 4;
    network.supply[0] -= std::accumulate(network.supply.begin(), network.supply.end(), Flow{0});
    ASSERT_EQ(optimum_fault(network, Attempt(network, {})), "") << round;
    ASSERT_EQ(optimum_fault(network, Attempt(network, random_guess(random, network, GetParam()))),
              "")
        << round;
  }
}

TEST(Simplex, LeavesAnImbalanceOnlyWhereNoFlowIsFeasible) {
  Random random(1);
  int infeasible = 0;
  for (int round = 0; round < 500; ++round) {
    Network network =
        random_network(random, round < 250 ? 12 : 70, round < 250 ? 40 : 250, -5, 9, 4);
    network.supply[0] += 3;
    network.supply[1] -= 3;
    const Attempt attempt(network, round % 2 == 0 ? Solution{} : random_guess(random, network, 9));
    ASSERT_EQ(outcome_fault(network, attempt), "") << round;
    if (attempt.verdict == Verdict::kOptimal) continue;
    ++infeasible;
  }
  EXPECT_GT(infeasible, 20);
}

// Potentials of this size, with the penalty, only just fit 32 bits, or only just fail to.
TEST(Simplex, SolvesATinyPathAtTheLimitOfNarrowCosts) {
  for (const Cost cost : {(1 << 23) - 1, -(1 << 23), 1 << 23, (1 << 24) - 1, -(1 << 24)}) {
    Network path;
    path.supply.assign(64, 0);
    path.supply.front() = 1;
    path.supply.back() = -1;
    for (Node node = 1; node < 64; ++node) add_arc(path, node - 1, node, 2, cost);
    add_arc(path, 63, 0, 2, cost);
    EXPECT_EQ(optimum_fault(path, Attempt(path, {})), "") << cost;
  }
}

TEST(Simplex, NeedsFewPivotsFromAGoodStart) {
  Random random(2);
  Network network = random_network(random, 1000, 8000, 1, 1'000'000, 100);
  const Attempt cold(network, {});
  EXPECT_EQ(Attempt(network, cold.solution).pivots, 0);
  for (Arc arc = 0; arc < 8; ++arc) network.cost[arc] /= 4;
  const Attempt warm(network, cold.solution);
  EXPECT_EQ(optimum_fault(network, warm), "");
  EXPECT_LT(warm.pivots, cold.pivots / 10);
}

TEST(Simplex, StopsAtItsBudgetAndLeavesAStart) {
  Random random(3);
  const Network network = random_network(random, 1000, 8000, 1, 1000, 100);
  const Work limit = Attempt(network, {}).work / 4;
  const Attempt stopped(network, {}, widest_isa(), limit);
  EXPECT_EQ(stopped.verdict, Verdict::kUndecided);
  EXPECT_LT(stopped.work, limit + limit / 10);
  EXPECT_TRUE(is_within_bounds(network, stopped.solution));
  EXPECT_EQ(optimum_fault(network, Attempt(network, stopped.solution)), "");
}

TEST(Simplex, CrashesALongPathWithoutPivots) {
  Network path;
  path.supply.assign(10'000, 0);
  path.supply.front() = 5;
  path.supply.back() = -5;
  for (Node node = 1; node < path.nodes(); ++node) add_arc(path, node - 1, node, 6, node % 7);
  const Attempt attempt(path, {});
  EXPECT_EQ(optimum_fault(path, attempt), "");
  EXPECT_EQ(attempt.pivots, 0);
}

TEST(Simplex, SolvesOrDeclinesAtTheLimitsOfTheData) {
  Network star;
  star.supply.assign(20, 0);
  star.supply[0] = kMaxFlow;
  star.supply[1] = -kMaxFlow;
  for (Node node = 1; node < star.nodes(); ++node) add_arc(star, 0, node, kMaxFlow, kMaxCost);
  EXPECT_EQ(optimum_fault(star, Attempt(star, {})), "");
  star.supply[2] = kMaxFlow;
  star.supply[3] = -kMaxFlow;
  EXPECT_EQ(Attempt(star, {}).verdict, Verdict::kGaveUp);

  Network path;
  path.supply = {1, 0, 0, 0, 0, 0, -1};
  for (Node node = 1; node < path.nodes(); ++node) add_arc(path, node - 1, node, 2, kMaxCost);
  const Attempt steep(path, {});
  EXPECT_EQ(steep.verdict, Verdict::kGaveUp);
  EXPECT_TRUE(is_within_bounds(path, steep.solution));
}

}  // namespace
}  // namespace pdn
