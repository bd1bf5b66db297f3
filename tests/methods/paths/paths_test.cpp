// The networks that `auto` gives to shortest paths. The potentials or the cut prove each answer.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "methods/paths/assignment.hpp"
#include "support/audit.hpp"
#include "support/random_networks.hpp"
#include "support/small_networks.hpp"

namespace caller {
namespace {

Numbers shuffled_numbers(int count, Dice& dice) {
  Numbers numbers(count);
  std::iota(numbers.begin(), numbers.end(), 1);
  for (int i = 1; i < count; ++i) std::swap(numbers[i], numbers[dice.between(0, i)]);
  return numbers;
}

// With rows and columns mixed, parallel arcs, and a perfect matching only by chance or by request.
IntegerNetwork random_assignment(Dice& dice, int rows, int degree, bool is_feasible) {
  const Numbers number = shuffled_numbers(2 * rows, dice);
  const auto dearest = dice.one_of<std::int64_t>({0, 3, 1000, INT32_MAX});
  const std::int64_t cheapest = dice.percent(50) ? -dearest : 0;
  const int spread = dice.one_of({5, rows});
  IntegerNetwork network(Integers(2 * rows, -1), {});
  for (int row = 0; row < rows; ++row) {
    network.b[number[row] - 1] = 1;
    for (int i = 0; i < degree; ++i) {
      const auto column = (row + (i == 0 && is_feasible ? 0 : dice.between(0, spread))) % rows;
      network.add({number[row], number[rows + column], 0, dice.one_of<std::int64_t>({1, PDNET_INF}),
                   dice.between(cheapest, dearest)});
    }
  }
  return network;
}

// Single units appear and vanish all over a grid, mostly close to each other.
IntegerNetwork sprinkled_grid(Dice& dice, int side, bool is_shuffled) {
  const int nodes = side * side;
  Numbers number = shuffled_numbers(nodes, dice);
  if (!is_shuffled) std::sort(number.begin(), number.end());
  const auto dearest = dice.one_of<std::int64_t>({2, 100, std::int64_t{1} << 40});
  IntegerNetwork network(Integers(nodes, 0), {});
  for (int node = 0; node < nodes; ++node) {
    if (dice.percent(10)) {
      ++network.b[number[node] - 1];
      --network.b[number[(node + dice.between(0, 2) * side + dice.between(1, 3)) % nodes] - 1];
    }
    for (const int other : {(node + 1) % nodes, (node + side) % nodes}) {
      network.add({number[node], number[other], 0, dice.between(1, 3), dice.between(0, dearest)});
      network.add({number[other], number[node], 0, dice.between(1, 3), dice.between(0, dearest)});
    }
  }
  return network;
}

// Past presolve and the race, which would often get there first.
pdn::Verdict checked_assignment(const IntegerNetwork& given) {
  pdn::Network network;
  network.supply.assign(given.b.begin(), given.b.end());
  for (int arc = 0; arc < given.na(); ++arc)
    add_arc(network, given.tail[arc] - 1, given.head[arc] - 1, 1, given.c[arc]);
  pdn::TestContext test(pdn::Isa::kBaseline, 2);
  EXPECT_TRUE(is_assignment(network, test.team));
  const pdn::Outcome outcome = make_assignment(network, {}, test.context)->solve();
  EXPECT_EQ(outcome_fault(network, outcome), "");
  return outcome.verdict;
}

TEST(Assignment, EveryOptimumAndEveryCutHolds) {
  int cuts = 0;
  for (int seed = 0; seed < 200; ++seed) {
    Dice dice(seed);
    IntegerNetwork network = random_assignment(dice, 500, dice.one_of({4, 7}), dice.percent(50));
    for (std::int64_t& cost : network.c) cost += seed % 2 * dice.between(0, std::int64_t{1} << 50);
    const Solver solver;
    const std::int32_t code = solver.solve(network);
    ASSERT_EQ(proof_fault(solver, network, code), "") << seed;
    ASSERT_EQ(checked_assignment(network) == pdn::Verdict::kOptimal, code == PDNET_OPTIMAL) << seed;
    cuts += static_cast<int>(code == PDNET_INFEASIBLE);
  }
  EXPECT_GT(cuts, 20);
  EXPECT_LT(cuts, 120);
}

TEST(Assignment, NamesTheRowsThatShareTooFewColumns) {
  Dice dice(1);
  IntegerNetwork network = random_assignment(dice, 500, 4, true);
  // The first two rows keep only the first arc's column.
  std::fill_n(network.head.begin(), 8, network.head[0]);
  EXPECT_EQ(checked_assignment(network), pdn::Verdict::kInfeasible);
}

TEST(Assignment, ACostBeyond32BitsIsNotCutShort) {
  Dice dice(2);
  IntegerNetwork network = random_assignment(dice, 500, 4, true);
  for (std::int64_t& cost : network.c) cost = dice.between(0, 9) << 32;
  EXPECT_EQ(checked_assignment(network), pdn::Verdict::kOptimal);
  const Solver solver;
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(proof_fault(solver, network, PDNET_OPTIMAL), "");
}

TEST(Assignment, MendsTheLastOptimumAfterChanges) {
  int optima = 0;
  int cuts = 0;
  for (int seed = 0; seed < 100; ++seed) {
    Dice dice(seed);
    IntegerNetwork network = random_assignment(dice, 500, 5, true);
    const Solver solver;
    solver.set("warm_start", "1");
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << seed;
    const auto any_arc = [&] { return dice.between(0, network.na() - 1); };
    for (int i = 0; i < 10; ++i) {
      const auto arc = any_arc();
      std::swap(network.c[arc], network.c[any_arc()]);
      network.u[any_arc()] = 0;
    }
    if (dice.percent(30)) std::fill_n(network.u.begin(), 5, 0);
    const std::int32_t code = solver.solve(network);
    ASSERT_EQ(proof_fault(solver, network, code), "") << seed;
    if (solver.integer("warm_started") == 1) ++(code == PDNET_OPTIMAL ? optima : cuts);
  }
  EXPECT_GT(optima, 40);
  EXPECT_GT(cuts, 15);
}

TEST(ShortestPaths, RenumbersAScatteredNetworkAndAnswersInTheCallersNumbers) {
  Dice dice(3);
  IntegerNetwork network = sprinkled_grid(dice, 230, true);
  const Solver solver;
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(proof_fault(solver, network, PDNET_OPTIMAL), "");
  EXPECT_EQ(solver.info("method"), "shortest_paths");
}

TEST(Threads, PathsSideBySideAreRightAndRepeatable) {
  for (int seed = 0; seed < 6; ++seed) {
    Dice dice(seed);
    IntegerNetwork network =
        seed % 2 == 0 ? sprinkled_grid(dice, 90, false) : random_assignment(dice, 30000, 9, true);
    const Solver solver;
    solver.set("threads", "2");
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
    EXPECT_EQ(proof_fault(solver, network, PDNET_OPTIMAL), "") << seed;
    EXPECT_GT(solver.integer("repair_paths"), 0);
    const Integers first_flow = network.flow;
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
    EXPECT_TRUE(network.flow == first_flow) << seed;
  }
}

TEST(Threads, SearchesInBatchesFindTheCut) {
  Dice dice(4);
  IntegerNetwork network = random_assignment(dice, 30000, 9, true);
  std::fill_n(network.head.begin(), 18, network.head[0]);
  EXPECT_EQ(checked_assignment(network), pdn::Verdict::kInfeasible);
}

}  // namespace
}  // namespace caller
