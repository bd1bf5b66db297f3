#include "methods/ipm/iterate.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "methods/ipm/start.hpp"
#include "methods/laplacian/pcg.hpp"
#include "support/every_isa.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

// An odd number of arcs, so that every width has a remainder. Half of each capacity is feasible.
Network ring_with_chords() {
  constexpr Node kNodes = 41;
  Random random(1);
  Network network;
  network.supply.assign(kNodes, 0);
  for (Node low = 0; low < kNodes; ++low) {
    for (Node high = low + 1; high < std::min(low + 6, kNodes); high += 2) {
      const bool rises = random.between(0, 1) == 0;
      const Flow half = random.between(1, 50);
      network.tail.push_back(rises ? low : high);
      network.head.push_back(rises ? high : low);
      network.cost.push_back(random.between(-20, 20));
      network.capacity.push_back(2 * half);
      network.supply[network.tail.back()] += half;
      network.supply[network.head.back()] -= half;
    }
  }
  return network;
}

// A predictor and a corrector, solved accurately.
struct NewtonStep {
  NewtonStep(Isa isa, int parts, double share_of_boundary)
      : team(parts), iterate(network, Array<double>(network.nodes(), 0), 300, {}, isa, team) {
    first_infeasibility = iterate.infeasibility();
    TestContext baseline(Isa::kBaseline, parts);
    PcgSolver solver(iterate.endpoints(), baseline.context);
    solver.set_weights(iterate.theta);
    Array<double> f(network.nodes());
    Array<double> dy(network.nodes(), 0);
    iterate.right_side(0, 0, f);
    solver.solve(f, dy, {.energy = 1e-16});
    indicators = iterate.predict(dy);
    const Direction direction{dy.data(), 30, 1};
    iterate.right_side(direction.target, direction.correction, f);
    solver.solve(f, dy, {.energy = 1e-16});
    const Shrinkage shrinkage = iterate.measure(direction);
    length = share_of_boundary / std::max(shrinkage.primal, shrinkage.dual);
    iterate.advance(direction, {length, length, 0.01, 0});
  }

  Network network = ring_with_chords();
  Team team;
  Iterate iterate;
  Indicators indicators{};
  double first_infeasibility = 0;
  double length = 0;
};

TEST(Iterate, StartsOnTheCentralPath) {
  const Network network = ring_with_chords();
  Team team(1);
  const Iterate start(network, Array<double>(network.nodes(), 0), 300, {}, widest_isa(), team);
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    EXPECT_NEAR(start.x[arc] * start.z[arc], 300, 1e-3);
    EXPECT_NEAR(start.s[arc] * start.w[arc], 300, 1e-3);
    EXPECT_NEAR(start.z[arc] - start.w[arc], network.cost[arc], 1e-3);
  }
}

TEST(Iterate, AStepMendsItsShareOfThePrimalAndKeepsTheDual) {
  const NewtonStep step(widest_isa(), 2, 0.5);
  const Iterate& after = step.iterate;
  ASSERT_LT(step.length, 1);
  EXPECT_NEAR(after.infeasibility() / step.first_infeasibility, 1 - step.length, 1e-5);
  double cost = 0;
  for (Arc arc = 0; arc < step.network.arcs(); ++arc) {
    const double price =
        step.network.cost[arc] - after.y[step.network.tail[arc]] + after.y[step.network.head[arc]];
    EXPECT_NEAR(after.z[arc] - after.w[arc], price, 1e-3);
    cost += step.network.cost[arc] * after.x[arc];
  }
  EXPECT_NEAR(after.primal_objective(), cost, 1e-6);
}

TEST(Iterate, AStepPastTheBoundaryStaysInside) {
  const NewtonStep step(widest_isa(), 1, 5);
  const Iterate& after = step.iterate;
  for (Arc arc = 0; arc < step.network.arcs(); ++arc) {
    EXPECT_GT(std::min<double>({after.x[arc], after.s[arc], after.z[arc], after.w[arc]}), 0);
    EXPECT_NEAR(after.x[arc] + after.s[arc], step.network.capacity[arc], 1e-9);
  }
}

TEST(Iterate, ABreakdownLeavesUsableWeightsAndFlows) {
  const Network network = ring_with_chords();
  Team team(1);
  for (const double wild : {1e300, double{NAN}}) {
    Array<double> dy(network.nodes(), 0);
    Iterate iterate(network, dy, 300, {}, widest_isa(), team);
    dy[7] = wild;
    for (int step = 0; step < 3; ++step) iterate.advance({dy.data(), 30, 1}, {1, 1, 0.1, 10});
    const Array<Flow> flow = iterate.rounded_flow();
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      EXPECT_TRUE(std::isnormal(iterate.theta[arc]) && iterate.theta[arc] > 0);
      EXPECT_EQ(flow[arc], std::clamp<Flow>(flow[arc], 0, network.capacity[arc]));
    }
  }
}

using ArcKernels = EveryIsa;
PDNET_FOR_EVERY_ISA(ArcKernels);

TEST_P(ArcKernels, OnThreeThreadsAgreeWithTheBaselineOnOne) {
  const NewtonStep baseline(Isa::kBaseline, 1, 2);
  const NewtonStep wide(GetParam(), 3, 2);
  EXPECT_EQ(wide.indicators.undecided, baseline.indicators.undecided);
  EXPECT_EQ(wide.indicators.at_bound, baseline.indicators.at_bound);
  EXPECT_NEAR(wide.length, baseline.length, 1e-6);
  EXPECT_NEAR(wide.iterate.mu() / baseline.iterate.mu(), 1, 1e-5);
  for (Arc arc = 0; arc < baseline.network.arcs(); ++arc) {
    EXPECT_NEAR(wide.iterate.x[arc] / baseline.iterate.x[arc], 1, 1e-3);
    EXPECT_NEAR(wide.iterate.theta[arc] / baseline.iterate.theta[arc], 1, 1e-3);
  }
}

TEST(StartingPoint, FollowsTheScaleOfTheDataAndIgnoresStandInCapacities) {
  TestContext test(Isa::kBaseline, 2);
  Network network = ring_with_chords();
  network.capacity[0] = 1'000'000;
  const Iterate plain = starting_point(network, test.context);
  Network scaled = network;
  scaled.capacity[0] *= 1000;
  for (Cost& cost : scaled.cost) cost *= 1024;
  const Iterate large = starting_point(scaled, test.context);
  EXPECT_NEAR(large.mu() / plain.mu(), 1024, 0.01);
  for (Arc arc = 0; arc < network.arcs(); ++arc) EXPECT_NEAR(large.x[arc] / plain.x[arc], 1, 1e-6);
}

TEST(PartialSums, UseEveryThreadOnALocalGraphAndFewOnARandomOne) {
  Random random(1);
  Team team(8);
  const Network path = path_network(50'000);
  EXPECT_EQ(PartialSums(path.ends(), team).parts(), 8);
  const Network expander = random_network(random, 50'000, 150'000, 0, 0, 1);
  PartialSums sums(expander.ends(), team);
  EXPECT_LE(sums.parts(), 3);
  int covered = 0;
  for (int part = 0; part < 8; ++part) covered += sums.arcs_of(part).size();
  EXPECT_EQ(covered, expander.arcs());
}

}  // namespace
}  // namespace pdn
