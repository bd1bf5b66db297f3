#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "methods/maxflow/dinic.hpp"
#include "methods/maxflow/feasibility.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

struct Checked {
  Array<Node> cut;
  Solution solution;
  Work work;
};

Checked by_push_relabel(const Network& network) {
  TestContext test(Isa::kBaseline, network.arcs() % 2 + 1);
  Feasibility check(network, {}, test.context);
  // In instalments, as a race would.
  while (check.run(check.work() + 50) == Verdict::kUndecided) {
  }
  Outcome outcome = check.take_outcome();
  return {std::move(outcome.cut), std::move(outcome.solution), check.work()};
}

Checked by_dinic(const Network& network) {
  TestContext test(Isa::kBaseline, 1);
  Budget budget(test.monitor);
  Pseudoflow pseudoflow(network, completed(network, {}, test.team));
  Array<Node> cut = run_dinic(pseudoflow, nullptr, test.team, budget);
  return {std::move(cut), std::move(pseudoflow.solution), budget.spent()};
}

class MaximumFlow : public testing::TestWithParam<Checked (*)(const Network&)> {};
INSTANTIATE_TEST_SUITE_P(Both, MaximumFlow, testing::Values(by_push_relabel, by_dinic));

TEST_P(MaximumFlow, ShipsAllOrNamesACut) {
  Random random(1);
  int cuts = 0;
  for (int round = 0; round < 3000; ++round) {
    const auto nodes = static_cast<Node>(random.between(2, 60));
    const Flow most = round % 7 == 0 ? Flow{1} << 56 : 6;
    Network network = random_network(random, nodes, nodes * (1 + round % 5), 0, 0, most);
    strain(random, network, most);
    Checked checked = GetParam()(network);
    const Verdict verdict = checked.cut.empty() ? Verdict::kOptimal : Verdict::kInfeasible;
    ASSERT_EQ(outcome_fault(network, {verdict, checked.solution, checked.cut}), "") << round;
    cuts += static_cast<int>(!checked.cut.empty());
  }
  EXPECT_GT(cuts, 500);
  EXPECT_LT(cuts, 2500);
}

// One source and many sinks, the mirror image, and many of both.
TEST_P(MaximumFlow, CrossesAPathInLinearWork) {
  constexpr Node kNodes = 20'000;
  for (const Node sources : {1, kNodes - 1, kNodes / 2}) {
    Network path = path_network(kNodes);
    for (Node node = 0; node < kNodes; ++node) path.supply[node] = node < sources ? 1 : -1;
    path.supply[sources == 1 ? 0 : kNodes - 1] -= 2 * sources - kNodes;
    const Checked shipped = GetParam()(path);
    EXPECT_TRUE(shipped.cut.empty());
    EXPECT_LT(shipped.work, 400 * kNodes) << sources;
    path.capacity[kNodes / 2] = shipped.solution.flow[kNodes / 2] - 1;
    const Checked short_by_one = GetParam()(path);
    EXPECT_EQ(cut_fault(path, short_by_one.cut), "");
    EXPECT_LT(short_by_one.work, 400 * kNodes) << sources;
  }
}

TEST_P(MaximumFlow, SpreadsOverAGridInAFewPasses) {
  constexpr Node kSide = 200;
  Random random(3);
  Network grid;
  grid.supply.assign(kSide * kSide, 0);
  for (Node node = 1; node < grid.nodes(); ++node) {
    grid.supply[0] -= grid.supply[node] = random.between(-1, 0) * random.between(0, 1);
    for (const Node other : {node % kSide > 0 ? node - 1 : -1, node - kSide}) {
      if (other >= 0) add_arc(grid, node, other, 1'000'000, 0);
      if (other >= 0) add_arc(grid, other, node, 1'000'000, 0);
    }
  }
  const Checked checked = GetParam()(grid);
  EXPECT_TRUE(checked.cut.empty());
  EXPECT_LT(checked.work, 200 * grid.arcs());
}

// The middle rank can carry only half the supply, which shows before anything is pushed.
TEST(PushRelabel, SeesANarrowLevelInItsFirstSearch) {
  constexpr Node kWidth = 500;
  constexpr Node kRanks = 20;
  for (const bool is_mirrored : {false, true}) {
    Network ranks;
    ranks.supply.assign(kWidth * kRanks + 1, 0);
    const Flow sign = is_mirrored ? -1 : 1;
    const auto join = [&](Node from, Node to, Flow capacity) {
      add_arc(ranks, is_mirrored ? to : from, is_mirrored ? from : to, capacity, 0);
    };
    for (Node node = 0; node < kWidth * kRanks; ++node) {
      const Node rank = node / kWidth;
      if (rank == 0) ranks.supply.back() -= ranks.supply[node] = 4 * sign;
      join(node, std::min(node + kWidth, kWidth * kRanks), rank == kRanks / 2 ? 2 : 9);
      join(node, rank * kWidth + (node + 1) % kWidth, 9);
    }
    const Checked checked = by_push_relabel(ranks);
    EXPECT_EQ(cut_fault(ranks, checked.cut), "");
    EXPECT_EQ(checked.solution.flow, Array<Flow>(ranks.arcs(), 0));
  }
}

TEST(PushRelabel, LeavesTheSameExcessAsDinic) {
  Random random(2);
  TestContext test(Isa::kBaseline, 1);
  Budget budget(test.monitor);
  for (int round = 0; round < 1000; ++round) {
    Network network = random_network(random, 50, 150, 0, 0, 9);
    for (int i = 0; i < 10; ++i) strain(random, network, 20);
    Array<Arc> some(100);
    std::iota(some.begin(), some.end(), 25);
    Pseudoflow pushed(network, random_guess(random, network, 0));
    Pseudoflow blocked = pushed;
    route_maximum_flow(pushed, some, test.team, budget);
    run_dinic(blocked, &some, test.team, budget);
    ASSERT_EQ(total_excess(pushed.excess), total_excess(blocked.excess)) << round;
    ASSERT_TRUE(pushed.excess == excess_of(network, pushed.solution.flow)) << round;
  }
}

}  // namespace
}  // namespace pdn
