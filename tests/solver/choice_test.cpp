// The parts of the choice of method, and the pipeline around them.
#include <gtest/gtest.h>

#include <cmath>

#include "methods/simplex/simplex.hpp"
#include "presolve/renumbering.hpp"
#include "solver/by_stretches.hpp"
#include "solver/dense_transport.hpp"
#include "solver/forecast.hpp"
#include "solver/pipeline.hpp"
#include "solver/policy.hpp"
#include "solver/single_price.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

// The rows are the even nodes. Some pairs are missing, and some come twice.
Network dense_transport(Random& random, Flow most_mass, Cost most_cost) {
  const auto side = static_cast<Node>(random.between(20, 90));
  Network network;
  for (Node row = 0; row < side; ++row) {
    const Flow mass = random.between(1, most_mass);
    network.supply.insert(network.supply.end(), {mass, -mass});
    for (Node column = 0; column < side; ++column) {
      for (auto copies = random.between(int{row == column}, 2); copies > 0; --copies)
        add_arc(network, 2 * row, 2 * column + 1, mass, random.between(-most_cost, most_cost));
    }
  }
  return network;
}

TEST(DenseTransport, IsSolvedAsAMatrixUnlessAnArcDoesNotFit) {
  for (int seed = 0; seed < 24; ++seed) {
    TestContext test(Isa::kBaseline, 1);
    Random random(seed);
    const Network network = dense_transport(random, seed % 2 == 0 ? 1 : 1'000'000'000'000,
                                            seed % 3 == 0 ? 2 : Cost{1} << 40);
    EXPECT_EQ(optimum_fault(network, solve_as_matrix(network, test.context)), "") << seed;
    Network changed = network;
    if (seed % 4 == 1) changed.capacity.back() = 1;
    if (seed % 4 == 3) changed.cost.back() = kMaxCost / 1000;
    if (seed % 2 == 0) std::swap(changed.tail.back(), changed.head.back());
    EXPECT_FALSE(solve_as_matrix(changed, test.context).is_decided()) << seed;
  }
}

TEST(DenseTransport, WithoutAnOptimumIsLeftToTheOtherMethods) {
  for (int seed = 0; seed < 6; ++seed) {
    TestContext test(Isa::kBaseline, 1);
    Random random(seed);
    Network network = dense_transport(random, seed % 2 == 0 ? 1 : 1000, 1000);
    // Three rows can ship only to the first one's column.
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      if (network.tail[arc] < 6) network.head[arc] = 1;
    }
    EXPECT_FALSE(solve_as_matrix(network, test.context).is_decided());
    const Outcome outcome = optimise(network, {}, test.context);
    ASSERT_EQ(outcome.verdict, Verdict::kInfeasible);
    EXPECT_EQ(cut_fault(network, outcome.cut), "");
  }
}

// The arc rewards a return or charges for a bypass, and its bounds may bind.
TEST(SinglePrice, GivesTheOptimumOrLeavesItToOthers) {
  Random random(3);
  TestContext test(Isa::kBaseline, 1);
  int solved = 0;
  for (int round = 0; round < 1000; ++round) {
    Network network = random_network(random, 20, 80, 0, 0, 9);
    network.supply.assign(20, 0);
    network.supply[1] = -(network.supply[0] = random.between(-10, 40));
    network.supply[2] = -(network.supply[3] = round % 10 == 0 ? 1 : 0);
    const Cost cost = random.between(1, 5);
    round % 2 == 0 ? add_arc(network, 0, 1, random.between(1, 40), cost)
                   : add_arc(network, 1, 0, random.between(1, 40), -cost);
    const Outcome outcome = solve_as_maximum_flow(network, test.context);
    if (!outcome.is_decided()) continue;
    ASSERT_EQ(optimum_fault(network, outcome), "") << round;
    ++solved;
  }
  EXPECT_GT(solved, 200);
  EXPECT_LT(solved, 900);
}

TEST(Trend, ForetellsSteadyProgressAndDistrustsFadingProgress) {
  Trend steady(1);
  Trend fading(1);
  double fading_to_come = 0;
  for (int doubling = 0; doubling < 5; ++doubling) {
    const double work = 1 << doubling;
    EXPECT_NEAR(steady.extend(work, 1 - work / 100), 100 - work, 1e-9);
    fading_to_come = fading.extend(work, 0.9 - 0.02 * doubling);
  }
  EXPECT_GT(fading_to_come, 1000);
  EXPECT_EQ(Trend(1).extend(1, 1), HUGE_VAL);
}

TEST(Forecast, HasNoJumpFromOneUnitToTheNext) {
  Random random(1);
  Network network = random_network(random, 5000, 20'000, 1, 100, 50);
  network.supply.assign(5000, 0);
  Team team(2);
  double last = 0;
  for (Flow units = 1; units < 100; ++units) {
    network.supply[0] = units;
    network.supply[1] = -units;
    const double work = Forecast(network, team).shortest_paths;
    EXPECT_GT(work, last);
    EXPECT_TRUE(units < 3 || work < 2.5 * last) << units;
    last = work;
  }
}

// Periods with a demand each, which a plant or the stock must meet.
Network plan_with_plant(Random& random, Node nodes, Node plant, Flow output) {
  Network plan;
  plan.supply.assign(nodes, 0);
  for (Node now = 0, before = kNone; now < nodes; ++now) {
    if (now == plant) continue;
    plan.supply[plant] -= plan.supply[now] = -random.between(0, before == kNone ? 0 : 20);
    add_arc(plan, plant, now, output, random.between(-50, 100));
    if (before != kNone) add_arc(plan, before, now, 500, 3);
    if (before != kNone) add_arc(plan, now, before, 30, 20);
    before = now;
  }
  return plan;
}

void shuffle_nodes(Random& random, Network& network) {
  Array<Node> order(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) {
    order[node] = node;
    std::swap(order[node], order[random.between(0, node)]);
  }
  Team team(1);
  Renumbering().order_nodes(network, order, team);
}

// With little output some stretches are infeasible by themselves.
TEST(Threads, StretchesLeadToTheOutcomeOfTheWhole) {
  constexpr Node kNodes = 20'481;
  Random random(4);
  for (const Node plant : {0, 2048, 11'000, kNodes - 1}) {
    for (const Flow output : {30, 12, 31}) {
      Network plan = plan_with_plant(random, kNodes, plant, output);
      const bool is_feasible = output != 31;
      // No one period's arcs are too few for this, but those of the two together are.
      for (const Node period : {4095, 4096}) {
        plan.supply[plant] += is_feasible ? 0 : 300;
        plan.supply[period] -= is_feasible ? 0 : 300;
      }
      TestContext test(widest_isa(), 1 + plant % 3);
      if (output != 30) shuffle_nodes(random, plan);
      Forecast forecast(plan, test.context.team);
      const auto start = start_from_stretches(plan, forecast, test.context);
      ASSERT_TRUE(start) << plant << " " << output;
      const Outcome outcome = make_simplex(plan, start.value_or(Solution{}), test.context)->solve();
      EXPECT_EQ(outcome.verdict, is_feasible ? Verdict::kOptimal : Verdict::kInfeasible);
      EXPECT_EQ(outcome_fault(plan, outcome), "") << plant << " " << output;
    }
  }
  const Network scattered = random_network(random, kNodes, 3 * kNodes, 1, 100, 50);
  TestContext test(widest_isa(), 1);
  Forecast forecast(scattered, test.context.team);
  EXPECT_FALSE(start_from_stretches(scattered, forecast, test.context));
  EXPECT_EQ(test.statistics.pivots, 0);
}

// Each border of the first sweep lies inside a stretch of the second.
TEST(Threads, SweepsLeaveNoBorderToMend) {
  constexpr Node kNodes = 50'000;
  for (const int threads : {1, 2, 5}) {
    Random random(threads);
    const Network plan = plan_with_plant(random, kNodes, 0, 30);
    TestContext test(widest_isa(), threads);
    Forecast forecast(plan, test.context.team);
    const auto start = start_from_stretches(plan, forecast, test.context);
    ASSERT_TRUE(start) << threads;
    const Outcome whole = make_simplex(plan, {}, test.context)->solve();
    EXPECT_EQ(cost_of(plan, start.value_or(Solution{})), cost_of(plan, whole.solution)) << threads;
  }
}

// Three loops of 2^62 units cross each new border, which is more than a supply can hold.
TEST(Threads, SweepsStopAtFlowsTooLargeToBeSupplies) {
  constexpr Node kNodes = 20'000;
  Random random(2);
  Network plan = plan_with_plant(random, kNodes, 0, 30);
  for (Node middle = 1024; middle < kNodes; middle += 2048) {
    for (const Node far : {middle, middle + 1, middle + 2}) {
      add_arc(plan, middle - 1, far, kMaxFlow, -1);
      add_arc(plan, far, middle - 1, kMaxFlow, 0);
    }
  }
  TestContext test(widest_isa(), 2);
  Forecast forecast(plan, test.context.team);
  const auto start = start_from_stretches(plan, forecast, test.context);
  ASSERT_TRUE(start);
  const Outcome outcome = make_simplex(plan, start.value_or(Solution{}), test.context)->solve();
  EXPECT_EQ(outcome.verdict, Verdict::kOptimal);
  EXPECT_EQ(outcome_fault(plan, outcome), "");
}

// By its size it is for the interior point method, but the first tree of the simplex is optimal.
TEST(Threads, ATreeOfShortestPathsTakesNoPivotEitherWayRound) {
  constexpr Node kNodes = 40'000;
  Random random(1);
  Network network;
  network.supply.assign(kNodes, -2);
  network.supply[0] = 2 * (kNodes - 1);
  for (Node node = 0; node < kNodes; ++node) {
    for (const Node step : {1, 170, kNodes - 170, kNodes - 1})
      add_arc(network, node, (node + step) % kNodes, 2 * kNodes, random.between(1, 1000));
  }
  for (const int threads : {1, 2}) {
    TestContext test(widest_isa(), threads);
    const Forecast forecast(network, test.context.team);
    ASSERT_GT(forecast.simplex, kMargin * forecast.interior_point);
    EXPECT_EQ(optimum_fault(network, optimise(network, {}, test.context)), "");
    EXPECT_EQ(test.statistics.method, Method::kSimplex);
    EXPECT_EQ(test.statistics.pivots + test.statistics.iterations, 0);
    std::swap(network.tail, network.head);
    for (Flow& supply : network.supply) supply = -supply;
  }
}

// Too many nodes for the simplex and too much supply for paths, unless they are taken apart.
Network tiles(Random& random, int count, Node nodes_each) {
  Network all;
  for (int i = 0; i < count; ++i) {
    const Network tile = random_network(random, nodes_each, 6 * nodes_each, 1, 1000, 1000);
    for (Arc arc = 0; arc < tile.arcs(); ++arc) {
      add_arc(all, all.nodes() + tile.tail[arc], all.nodes() + tile.head[arc], tile.capacity[arc],
              tile.cost[arc]);
    }
    all.supply.insert(all.supply.end(), tile.supply.begin(), tile.supply.end());
  }
  return all;
}

TEST(Threads, ComponentsAreSolvedApart) {
  Random random(2);
  for (const int count : {800, 12}) {
    Network network = tiles(random, count, 48'000 / count);
    TestContext test(widest_isa(), 2);
    bool is_split = false;
    const Callbacks callbacks{[&](const char* line) {
                                is_split |=
                                    std::string(line).find("components") != std::string::npos;
                              },
                              {}};
    test.monitor = Monitor(callbacks, HUGE_VAL, 1);
    EXPECT_EQ(optimum_fault(network, optimise(network, {}, test.context)), "");
    EXPECT_TRUE(is_split);
    ++network.supply.front();
    --network.supply.back();
    EXPECT_EQ(cut_fault(network, optimise(network, {}, test.context).cut), "");
  }
}

}  // namespace
}  // namespace pdn
