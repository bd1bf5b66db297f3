#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "capi/caller.hpp"

namespace caller {
namespace {

struct Road {
  std::int64_t lower, upper, cost;
};

// Checks solutions of problems whose arcs all lead from node 1 to node 2.
class ParallelArcs : public testing::Test {
 protected:
  // Each arc is "LOWER UPPER COST".
  void read(const std::string& supply, const std::vector<std::string>& arcs) {
    std::string text =
        "p min 2 " + std::to_string(arcs.size()) + "\nn 1 " + supply + "\nn 2 -" + supply;
    for (const std::string& arc : arcs) text += "\na 1 2 " + arc;
    ASSERT_EQ(pdnet_readfile(solver_, folder_.write("in", text).c_str()), 0) << solver_.message();
  }
  std::int32_t check(const std::string& cost, const std::vector<std::string>& flows) {
    std::string text = "s " + cost;
    for (const std::string& flow : flows) text += "\nf 1 2 " + flow;
    return pdnet_checksolution(solver_, folder_.write("claim", text).c_str());
  }

  Folder folder_;
  Solver solver_;
};

bool some_order_costs(std::int64_t wanted, const std::vector<Road>& roads, Integers flows) {
  std::sort(flows.begin(), flows.end());
  do {
    std::int64_t cost = 0;
    bool fits = true;
    for (std::size_t i = 0; i < roads.size(); ++i) {
      fits = fits && roads[i].lower <= flows[i] && flows[i] <= roads[i].upper;
      cost += roads[i].cost * flows[i];
    }
    if (fits && cost == wanted) return true;
  } while (std::next_permutation(flows.begin(), flows.end()));
  return false;
}

TEST_F(ParallelArcs, ASolutionIsCorrectExactlyIfSomeOrderIs) {
  std::mt19937 random(1);
  const auto below = [&](std::int64_t limit) {
    return static_cast<std::int64_t>(random() % limit);
  };
  int correct = 0;
  constexpr int kRounds = 1500;
  for (int round = 0; round < kRounds; ++round) {
    std::vector<Road> roads(2 + below(4));
    std::vector<std::string> arcs;
    Integers flows;
    for (Road& road : roads) {
      const std::int64_t lower = below(4) - 1;
      road = {lower, lower + below(5), below(3)};
      flows.push_back(lower + below(road.upper - lower + 1));
      arcs.push_back(std::to_string(lower) + ' ' + std::to_string(road.upper) + ' ' +
                     std::to_string(road.cost));
    }
    const std::int64_t total = std::reduce(flows.begin(), flows.end());
    if (total < 0) continue;
    read(std::to_string(total), arcs);
    ASSERT_EQ(pdnet_solvefile(solver_), 0);
    const std::string optimum = solver_.info("objective");
    std::shuffle(flows.begin(), flows.end(), random);
    std::vector<std::string> lines;
    for (const std::int64_t flow : flows) lines.push_back(std::to_string(flow));
    const bool is_correct = some_order_costs(std::stoll(optimum), roads, flows);
    ASSERT_EQ(check(optimum, lines), is_correct ? 0 : PDNET_WRONG_SOLUTION) << "round " << round;
    correct += is_correct ? 1 : 0;
  }
  EXPECT_GT(correct, kRounds / 4);
  EXPECT_LT(correct, kRounds * 3 / 4);
}

TEST_F(ParallelArcs, DecimalsAndUnlimitedArcs) {
  read("7.5", {"0.25 inf 9", "0 inf 2.5", "0 1.5 1"});
  EXPECT_EQ(check("18.125", {"1.5", "0.25", "5.75"}), 0) << solver_.message();
  EXPECT_EQ(check("18.125", {"7.5"}), 0) << solver_.message();
  EXPECT_EQ(check("18.125", {"7.5", "0", "0"}), PDNET_WRONG_SOLUTION);
}

TEST_F(ParallelArcs, FlowsThatMissTheirBoundsByRounding) {
  const std::string third = "0.33333333333333333333333";
  read("1", {"0 1 5", "0 " + third + " 1"});
  EXPECT_EQ(check("3.6666666666666668", {"0.3333333333333333", "0.6666666666666667"}), 0)
      << solver_.message();
}

TEST_F(ParallelArcs, AWrongSolutionIsExplainedInBothOrders) {
  read("6", {"0 9 3", "0 4 1"});
  EXPECT_EQ(check("14", {"2", "4"}), PDNET_WRONG_SOLUTION);
  EXPECT_EQ(solver_.message(), "the 's' line says 14, but the flow comes to 10");
  EXPECT_EQ(check("14", {"4", "2"}), PDNET_WRONG_SOLUTION);
  EXPECT_EQ(solver_.message(),
            "the flow is feasible but not optimal: it costs 14, and the optimum is 10; with "
            "parallel arcs in another order, the 's' line says 14, but the flow comes to 10");
}

}  // namespace
}  // namespace caller
