// The methods on networks large enough to use all their parts, judged by an independent audit.
#include <gtest/gtest.h>

#include <algorithm>
#include <utility>

#include "support/audit.hpp"
#include "support/random_networks.hpp"

namespace caller {
namespace {

using Settings = std::vector<std::pair<const char*, const char*>>;

// A circulation, with long paths and hardly any ties.
IntegerNetwork torus(int side, std::int64_t dearest = 999) {
  Dice dice(1);
  IntegerNetwork network(Integers(side * side, 0), {});
  for (int node = 0; node < side * side; ++node) {
    for (const int step : {1, 2, side, 2 * side}) {
      network.add({node + 1, (node + step) % (side * side) + 1, -dice.between(1, 500),
                   dice.between(1, 500), dice.between(-dearest, dearest)});
    }
  }
  return network;
}

// Mass moves from one side to the other at unit costs, so that most routes tie.
IntegerNetwork plateau(int side) {
  Dice dice(2);
  IntegerNetwork network(Integers(side * side, 0), {});
  for (int node = 0; node < side * side; ++node) {
    const std::int64_t mass = dice.between(0, 200 * node / (side * side) + 50);
    network.b[node] += mass;
    network.b[side * side - 1 - node] -= mass;
    for (const int other : {node % side > 0 ? node - 1 : -1, node - side}) {
      if (other < 0) continue;
      network.add({node + 1, other + 1, 0, PDNET_INF, 1});
      network.add({other + 1, node + 1, 0, PDNET_INF, 1});
    }
  }
  return network;
}

IntegerNetwork assignment(int rows) {
  Dice dice(3);
  IntegerNetwork network(Integers(2 * rows, -1), {});
  for (int row = 1; row <= rows; ++row) {
    network.b[row - 1] = 1;
    for (int i = 0; i < 8; ++i) {
      const auto column = static_cast<std::int32_t>(i == 0 ? row : dice.between(1, rows));
      network.add({row, rows + column, 0, 1, dice.between(1, 10000)});
    }
  }
  return network;
}

IntegerNetwork expander(int nodes, int seed = 4) {
  Dice dice(seed);
  return solvable_network(dice, nodes, 8 * nodes);
}

Solver solved(IntegerNetwork& network, const Settings& settings,
              std::int32_t expected = PDNET_OPTIMAL) {
  Solver solver;
  for (const auto& [name, value] : settings) solver.set(name, value);
  const std::int32_t code = solver.solve(network);
  EXPECT_EQ(code, expected) << solver.message();
  EXPECT_EQ(proof_fault(solver, network, code), "");
  return solver;
}

Solver solved(IntegerNetwork&& network, const Settings& settings) {
  return solved(network, settings);
}

TEST(InteriorPoint, LeavesLittleToTheFinish) {
  for (IntegerNetwork network : {torus(70), plateau(70), assignment(2500), expander(2500)}) {
    for (const char* simd : {"baseline", "auto"}) {
      const Solver solver = solved(network, {{"algorithm", "ipm"}, {"simd", simd}});
      EXPECT_EQ(solver.info("method"), "ipm");
      EXPECT_LT(solver.integer("iterations"), 25);
      EXPECT_LT(solver.integer("repair_scans"), 60 * network.na());
    }
  }
}

TEST(InteriorPoint, CopesWithCostsOfEveryMagnitude) {
  IntegerNetwork network = expander(1000);
  Dice dice(5);
  for (std::int64_t& cost : network.c) cost = dice.up_to_bits(50);
  EXPECT_LT(solved(network, {{"algorithm", "ipm"}}).integer("iterations"), 60);
}

TEST(InteriorPoint, StaysExactWhenTheLinearSolverFails) {
  solved(torus(30), {{"algorithm", "ipm"}, {"max_cg_iterations", "1"}});
}

TEST(InteriorPoint, FindsTheCutOfANetworkOneUnitShort) {
  IntegerNetwork network = plateau(50);
  std::int64_t surplus = 0;
  for (int node = 1250; node < 2500; ++node) surplus += network.b[node];
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    if (network.tail[arc] <= 1250 || network.head[arc] > 1250) continue;
    network.u[arc] = (surplus - 1 + network.head[arc] % 50) / 50;
  }
  const Solver solver = solved(network, {{"algorithm", "ipm"}}, PDNET_INFEASIBLE);
  EXPECT_EQ(solver.integer("cut_supply") - solver.integer("cut_capacity"), 1);
}

TEST(Threads, TheSameSeedAndThreadsGiveTheSameFlow) {
  IntegerNetwork first = plateau(70);
  IntegerNetwork second = first;
  for (IntegerNetwork* network : {&first, &second}) {
    solved(*network, {{"algorithm", "ipm"}, {"threads", "2"}, {"seed", "7"}});
  }
  EXPECT_EQ(first.flow, second.flow);
}

TEST(Classic, EachRuleEndsASolveByItself) {
  const auto rule_without = [](Settings settings) {
    settings.emplace_back("algorithm", "classic");
    return solved(torus(20, 999999), settings).info("stop_rule");
  };
  EXPECT_EQ(rule_without({{"classic_max_flow_stop", "0"}}), "primal_basic");
  EXPECT_EQ(rule_without({{"classic_primal_basic_stop", "0"}}), "maximum_flow");
  EXPECT_EQ(rule_without({{"classic_max_flow_stop", "0"}, {"classic_primal_basic_stop", "0"}}),
            "repair");
}

TEST(Classic, SwitchesFromTheDiagonalToTheTree) {
  const auto switch_with = [](Settings settings) {
    settings.emplace_back("algorithm", "classic");
    return solved(torus(40), settings).integer("preconditioner_switch");
  };
  EXPECT_GT(switch_with({}), 1);
  EXPECT_EQ(switch_with({{"classic_switch_factor", "0"}}), 1);
  EXPECT_EQ(switch_with({{"classic_switch_factor", "inf"}, {"classic_diagonal_iterations", "4"}}),
            5);
}

TEST(Classic, NeedsNoIterationWithoutCosts) {
  const Solver solver = solved(torus(20, 0), {{"algorithm", "classic"}});
  EXPECT_EQ(solver.integer("iterations"), 0);
  EXPECT_EQ(solver.info("stop_rule"), "maximum_flow");
}

TEST(Auto, ChoosesFromTheStructure) {
  EXPECT_EQ(solved(torus(10), {}).info("method"), "simplex");
  EXPECT_EQ(solved(assignment(2000), {}).info("method"), "shortest_paths");
  const Solver large = solved(torus(200), {});
  EXPECT_EQ(large.info("method"), "ipm");
  EXPECT_EQ(large.real("simplex_seconds"), 0);
}

TEST(Auto, HandsOverWhenPivotsGrowLong) {
  const Solver solver = solved(torus(105), {});
  EXPECT_GT(solver.real("simplex_seconds"), 0);
  EXPECT_EQ(solver.info("method"), "ipm");
}

TEST(WarmStart, ASmallChangeNeedsNoIteration) {
  Dice dice(6);
  for (IntegerNetwork network : {torus(60), plateau(50), assignment(2000), expander(2000)}) {
    const Solver solver = solved(network, {{"algorithm", "ipm"}, {"warm_start", "1"}});
    for (int change = 0; change < 5; ++change) {
      network.c[dice.between(0, network.na() - 1)] += 3;
      network
          .c[std::max_element(network.flow.begin(), network.flow.end()) - network.flow.begin()] +=
          1;
      EXPECT_EQ(proof_fault(solver, network, solver.solve(network)), "");
      EXPECT_EQ(solver.integer("warm_started"), 1);
      EXPECT_EQ(solver.integer("iterations"), 0);
    }
  }
}

TEST(WarmStart, AnyChangeGivesAProvenAnswer) {
  for (int seed = 0; seed < 20; ++seed) {
    Dice dice(seed);
    IntegerNetwork network = expander(300, seed);
    const Solver solver = solved(network, {{"warm_start", "1"}});
    for (int change = 0; change < 5; ++change) {
      IntegerNetwork changed = perturbed(network, dice);
      EXPECT_EQ(proof_fault(solver, changed, solver.solve(changed)), "") << seed;
    }
  }
}

TEST(Log, HasARowOfFixedWidthForEachIteration) {
  for (const char* algorithm : {"ipm", "classic"}) {
    const Solver solver;
    std::vector<std::string> lines;
    const auto collect = [](void* user, const char* line) {
      static_cast<std::vector<std::string>*>(user)->emplace_back(line);
    };
    pdnet_setlog(solver, collect, &lines);
    solver.set("algorithm", algorithm);
    solver.set("log_level", "2");
    IntegerNetwork network = torus(20);
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
    const auto header = std::find_if(lines.begin(), lines.end(),
                                     [](const auto& line) { return has(line, "precond"); });
    ASSERT_GT(lines.end() - header, solver.integer("iterations"));
    for (int iteration = 1; iteration <= solver.integer("iterations"); ++iteration) {
      EXPECT_EQ(std::stoi(header[iteration]), iteration);
      EXPECT_EQ(header[iteration].size(), header->size());
    }
    EXPECT_NEAR(solver.real("dual_objective") / solver.real("objective"), 1, 0.05);
    EXPECT_TRUE(has(lines.back(), "optimal")) << lines.back();
  }
}

}  // namespace
}  // namespace caller
