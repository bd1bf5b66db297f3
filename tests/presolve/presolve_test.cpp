#include <gtest/gtest.h>

#include <numeric>

#include "methods/simplex/simplex.hpp"
#include "presolve/components.hpp"
#include "presolve/reduction.hpp"
#include "presolve/renumbering.hpp"
#include "presolve/standard_form.hpp"
#include "presolve/twin_arcs.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

Outcome optimum_of(const Network& network) {
  TestContext test(Isa::kBaseline, 1);
  return make_simplex(network, {}, test.context)->solve();
}

// Checks the way back as well. Returns the reduced network, or the original if it stays.
Network reduced(const Network& network) {
  Team team(network.arcs() % 2 + 1);
  Network rest = network;
  const std::optional<Reduction> reduction = Reduction::of(rest, team);
  if (!reduction) return network;
  Outcome outcome = optimum_of(rest);
  if (outcome.verdict == Verdict::kInfeasible) {
    EXPECT_EQ(cut_fault(network, reduction->restore_cut(outcome.cut)), "");
  } else {
    const double cost =
        static_cast<double>(cost_of(rest, outcome.solution)) + reduction->cost_offset();
    outcome.solution = reduction->restore(outcome.solution, team);
    EXPECT_EQ(optimum_fault(network, outcome), "");
    EXPECT_EQ(cost, static_cast<double>(cost_of(network, outcome.solution)));
  }
  return rest;
}

TEST(StandardForm, SettlesShiftsAndRestores) {
  OwnedProblem problem;
  problem.supply = {5, 0, -5};
  problem.add_arc(0, 1, 0, 3, 1);
  problem.add_arc(1, 2, 1, 9, 2);
  problem.add_arc(0, 2, 0, kUnlimited, 5);
  problem.add_arc(1, 1, 0, 7, -1);
  problem.add_arc(2, 0, -2, -2, 4);
  Team team(2);
  StandardForm form(problem.view(), validate(problem.view(), team), team);
  EXPECT_EQ(form.network().supply, (Array<Flow>{3, -1, -2}));
  EXPECT_EQ(form.network().capacity, (Array<Flow>{3, 4, 4}));
  const Array<Flow> flow{3, 3, 0, 7, -2};
  const Array<Cost> potential{5, 2, 0};
  const Solution restored = form.restore(form.adopt(flow, potential, team), team);
  EXPECT_EQ(restored.flow, flow);
  EXPECT_EQ(restored.potential, potential);
}

TEST(StandardForm, SkipsSettledArcsWhereverTheyLie) {
  constexpr Arc kArcs = 6;
  for (int loops = 0; loops < 1 << kArcs; ++loops) {
    OwnedProblem problem;
    problem.supply = {9, -9};
    Array<Cost> kept;
    Array<Flow> flow;
    for (Arc arc = 0; arc < kArcs; ++arc) {
      const bool is_loop = (loops >> arc & 1) != 0;
      problem.add_arc(0, is_loop ? 0 : 1, 0, 9, -arc - 1);
      if (!is_loop) kept.push_back(-arc - 1);
      flow.push_back(is_loop ? 9 : arc);
    }
    Team team(1 + loops % 4);
    StandardForm form(problem.view(), validate(problem.view(), team), team);
    EXPECT_EQ(form.network().cost, kept) << loops;
    EXPECT_EQ(form.cost_offset(), -9.0 * (21 + std::accumulate(kept.begin(), kept.end(), Cost{0})));
    EXPECT_EQ(form.restore(form.adopt(flow, {}, team), team).flow, flow) << loops;
  }
}

TEST(Renumbering, AnswersInTheOldNumbers) {
  Random random(1);
  const Network network = random_network(random, 5, 30, -9, 9, 9);
  Network renumbered = network;
  Team team(2);
  Renumbering renumbering;
  renumbering.order_nodes(renumbered, {2, 4, 0, 1, 3}, team);
  renumbering.sort_arcs(renumbered, team);
  Outcome outcome = optimum_of(renumbered);
  outcome.solution = renumbering.restore(outcome.solution, team);
  EXPECT_EQ(optimum_fault(network, outcome), "");
  EXPECT_EQ(renumbering.restore_nodes({0, 1}), (Array<Node>{2, 4}));
}

TEST(Reduction, RestoresEveryOptimumAndEveryCut) {
  Random random(2);
  int shrunk = 0;
  for (int round = 0; round < 20'000 && !HasFailure(); ++round) {
    SCOPED_TRACE(round);
    const auto nodes = static_cast<Node>(random.between(2, 24));
    Network network = random_network(random, nodes, nodes * (3 + round % 5) / 3,
                                     round % 2 == 0 ? 0 : -9, 9, 1 + round % 6);
    for (Arc arc = network.arcs() - 1; arc >= 0; --arc) {
      const auto roll = random.between(0, 7);
      if (roll == 0)
        add_arc(network, network.head[arc], network.tail[arc], random.between(1, 5),
                random.between(-3, 9));
      if (roll == 1)
        add_arc(network, network.tail[arc], network.head[arc], random.between(1, 5),
                random.between(-3, 9));
      if (roll > 5) network.capacity[arc] = 1000;
    }
    if (round % 3 == 0) strain(random, network, 4);
    shrunk += static_cast<int>(reduced(network).arcs() < network.arcs());
  }
  EXPECT_GT(shrunk, 15'000);
}

TEST(Reduction, SolvesATwoWayRoadOutright) {
  Network road = path_network(1000);
  for (Node node = 1; node < 1000; ++node) add_arc(road, node, node - 1, 7, 3);
  road.supply[800] = 5;
  road.supply[100] = -5;
  EXPECT_EQ(reduced(road).arcs(), 0);
}

TEST(Reduction, LeavesAnAssignmentOnceItsSourceAndSinkAreGone) {
  constexpr Node kRows = 50;
  constexpr Node kSource = 2 * kRows;
  Network network;
  network.supply.assign(kSource, 0);
  network.supply.insert(network.supply.end(), {kRows, -kRows});
  for (Node row = 0; row < kRows; ++row) {
    add_arc(network, kSource, row, 1, 0);
    add_arc(network, kRows + row, kSource + 1, 1, 0);
    for (const int step : {0, 1, 7})
      add_arc(network, row, kRows + (row + step) % kRows, 1, row * step % 5);
  }
  const Network assignment = reduced(network);
  EXPECT_EQ(assignment.nodes(), 2 * kRows);
  EXPECT_EQ(assignment.arcs(), 3 * kRows);
}

// They have few of its arcs, but without them it is a matrix.
TEST(Reduction, TakesTheSourceAndSinkOffADenseTransport) {
  constexpr Node kRows = 900;
  Network network;
  network.supply.assign(std::size_t{2} * kRows, 0);
  network.supply.insert(network.supply.end(), {kRows, -kRows});
  for (Node row = 0; row < kRows; ++row) {
    add_arc(network, 2 * kRows, row, 1, 0);
    add_arc(network, kRows + row, 2 * kRows + 1, 1, 0);
    for (Node column = 0; column < kRows; ++column) add_arc(network, row, kRows + column, 1, 0);
  }
  Team team(2);
  EXPECT_TRUE(Reduction::of(network, team));
  EXPECT_EQ(network.arcs(), kRows * kRows);
}

TEST(Reduction, DropsWhatNoSupplyReaches) {
  Network network;
  network.supply.assign(300, 0);
  for (Node node = 0; node < 297; ++node) {
    for (const int step : {1, 2, 3}) add_arc(network, node, node + step, 2, step * step);
  }
  network.supply[280] = 3;
  network.supply[298] = -3;
  EXPECT_LE(reduced(network).nodes(), 20);
}

TEST(Reduction, LeavesNumbersNearTheLimitsAlone) {
  Network path = path_network(100);
  path.cost.assign(99, kMaxCost / 50);
  EXPECT_EQ(reduced(path).arcs(), 99);
}

TEST(TwinArcs, MergeAndAreFilledInTurn) {
  Random random(3);
  Network network = random_network(random, 500, 6000, -5, 20, 9);
  Team team(2);
  EXPECT_FALSE(TwinArcs::of(network, team));
  for (Arc arc = 0; arc < 6000; ++arc)
    add_arc(network, network.tail[arc], network.head[arc], 2, network.cost[arc]);
  std::optional<TwinArcs> twins = TwinArcs::of(network, team);
  ASSERT_TRUE(twins);
  EXPECT_LT(twins->network().arcs(), 6100);
  Outcome outcome = optimum_of(twins->network());
  outcome.solution.flow = twins->restore(outcome.solution.flow);
  EXPECT_EQ(optimum_fault(network, outcome), "");
}

TEST(Components, AreFoundUnlessOneHoldsNearlyAll) {
  for (const Node first : {89, 91}) {
    Network network = path_network(100);
    network.set_arc(first - 1, 0, 1, 1, 1);
    const std::optional<Components> components = Components::of(network);
    ASSERT_EQ(components.has_value(), first == 89);
    if (!components) continue;
    ASSERT_EQ(components->count(), 2);
    EXPECT_EQ(components->extract(network, 0).arcs(), 89);
    EXPECT_EQ(components->extract(network, 1).head.back(), 10);
  }
}

}  // namespace
}  // namespace pdn
