// Shortest paths and the primal-dual method, called directly.
#include <gtest/gtest.h>

#include "methods/paths/first_potentials.hpp"
#include "methods/paths/primal_dual.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

class Paths : public testing::TestWithParam<decltype(&make_shortest_paths)> {
 protected:
  static Outcome in_instalments(const Network& network, Solution start, Work instalment) {
    TestContext test(Isa::kBaseline, network.arcs() % 2 + 1);
    const auto method = GetParam()(network, std::move(start), test.context);
    while (method->run(method->work() + instalment) == Verdict::kUndecided) {
    }
    return method->take_outcome();
  }
};
INSTANTIATE_TEST_SUITE_P(Both, Paths, testing::Values(make_shortest_paths, make_primal_dual));

// Up to three hubs, so that one is the ground and the others keep heaps of offers.
Network with_hubs(Random& random, Node nodes, int hubs, Cost dearest) {
  Network network = random_network(random, nodes, 2 * nodes + hubs, -dearest / 4, dearest, 5);
  for (Node hub = 0; hub < hubs; ++hub) {
    for (Node node = hubs; node < nodes; ++node) {
      const bool leaves = random.between(0, 1) == 0;
      add_arc(network, leaves ? hub : node, leaves ? node : hub, random.between(1, 9),
              random.between(0, dearest));
    }
  }
  return network;
}

TEST_P(Paths, ReachAnOptimumOrACutFromAnyStart) {
  Random random(1);
  int cuts = 0;
  for (int round = 0; round < 600; ++round) {
    const Cost dearest = Cost{1} << (round % 5 * 12);
    const auto nodes = static_cast<Node>(random.between(4, round % 3 == 0 ? 500 : 40));
    Network network = with_hubs(random, nodes, round % 4, dearest);
    if (round % 7 < 3) strain(random, network, 12);
    const Outcome cold = in_instalments(network, {}, 200);
    ASSERT_EQ(outcome_fault(network, cold), "") << round;
    ASSERT_EQ(outcome_fault(network,
                            in_instalments(network, random_guess(random, network, dearest), 5000)),
              "")
        << round;
    cuts += static_cast<int>(cold.verdict == Verdict::kInfeasible);
  }
  EXPECT_GT(cuts, 50);
  EXPECT_LT(cuts, 300);
}

TEST_P(Paths, StoppedEarlyLeaveAStart) {
  Random random(2);
  const Network network = with_hubs(random, 2000, 2, 1000);
  TestContext test(Isa::kBaseline, 1);
  for (const Work work : {1'000, 100'000, 1'000'000}) {
    const auto method = GetParam()(network, {}, test.context);
    EXPECT_EQ(method->run(method->work() + work), Verdict::kUndecided);
    EXPECT_GT(method->share_left(), 0);
    const Solution start = method->take_outcome().solution;
    EXPECT_TRUE(is_within_bounds(network, start));
    EXPECT_EQ(optimum_fault(network, in_instalments(network, start, 1'000'000)), "");
  }
}

TEST_P(Paths, SolveUpToTheLimitOfPotentialsAndGiveUpFarBeyond) {
  for (const Node nodes : {3, 9}) {
    Network path = path_network(nodes);
    path.supply.front() = 1;
    path.supply.back() = -1;
    path.cost.assign(path.arcs(), kMaxCost);
    const Outcome outcome = in_instalments(path, {}, 1000);
    EXPECT_TRUE(is_within_bounds(path, outcome.solution));
    EXPECT_EQ(outcome.verdict, nodes == 3 ? Verdict::kOptimal : Verdict::kGaveUp);
  }
}

TEST(FirstPotentials, LowerOnlyANodeThatCannotFeedItsNegativeArcs) {
  Network network = path_network(3);
  EXPECT_TRUE(first_potentials(network).empty());
  network.capacity = {1, 1};
  for (const Cost cost : {-4, -9}) add_arc(network, 1, 2, 1, cost);
  EXPECT_EQ(first_potentials(network), (Array<Cost>{0, 0, 0}));
  add_arc(network, 1, 0, 1, -2);
  EXPECT_EQ(first_potentials(network), (Array<Cost>{0, -9, 0}));
}

}  // namespace
}  // namespace pdn
