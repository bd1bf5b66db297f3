#include <gtest/gtest.h>

#include <map>

#include "methods/maxflow/minimum_cut.hpp"
#include "methods/maxflow/pseudoflow_method.hpp"
#include "support/max_flow_audit.hpp"
#include "support/random.hpp"

namespace caller {
namespace {

// The source is node 1 and the sink node 2. The others lie on a ring, and are joined to near ones.
IntegerNetwork random_cut_problem(pdn::Random& random, int nodes) {
  const auto pick = [&](std::initializer_list<std::int64_t> values) {
    return values.begin()[random.between(0, std::ssize(values) - 1)];
  };
  const std::int64_t most = pick({1, 1, 3, 20, 1000, (std::int64_t{1} << 59) / nodes});
  const std::int64_t most_at_terminals = std::max(most / pick({1, 1, 8}), std::int64_t{1});
  const std::int64_t reach = pick({2, 5, nodes});
  const std::int64_t opposite_share = pick({0, 50, 100});
  const std::int64_t terminal_share = pick({2, 30, 100});
  const bool is_odd = random.between(0, 1) == 0;
  IntegerNetwork network(Integers(nodes, 0), {});
  const auto add = [&](std::int64_t tail, std::int64_t head, std::int64_t limit) {
    std::int64_t upper = random.between(1, limit);
    if (is_odd && random.between(0, 9) == 0)
      upper = tail < 3 && nodes > 99 ? 0 : pick({0, PDNET_INF});
    network.add({static_cast<int>(tail), static_cast<int>(head), 0, upper, 0});
  };
  for (std::int64_t left = nodes > 2 ? nodes * pick({1, 2, 4}) : 0; left > 0; --left) {
    const std::int64_t tail = random.between(3, nodes);
    const std::int64_t head = 3 + (tail - 3 + random.between(1, reach)) % (nodes - 2);
    add(tail, head, most);
    if (random.between(1, 100) <= opposite_share) add(head, tail, most);
  }
  for (int node = 3; node <= nodes; ++node) {
    if (random.between(1, 100) > terminal_share && node != 3 && node != nodes / 2) continue;
    // In long stretches, so that some paths are long.
    const bool is_fed = (node < nodes / 2) != (random.between(0, reach) == 0);
    add(is_fed ? 1 : node, is_fed ? node : 2, most_at_terminals);
  }
  for (int left = is_odd ? 4 : 0; left > 0; --left) {
    add(random.between(1, std::min(nodes, 5)), random.between(1, std::min(nodes, 5)), most);
  }
  return network;
}

// The same problem for pdnet(), with an arc back that pays for each unit. Empty if unbounded.
std::string value_as_circulation(IntegerNetwork network) {
  network.add({2, 1, 0, PDNET_INF, -1});
  const Solver solver;
  if (solver.solve(network) == PDNET_UNBOUNDED) return "";
  return std::to_string(-solver.integer("objective"));
}

// Counts the lines of the log that name the method.
class MethodCounts : public std::map<std::string, int> {
 public:
  explicit MethodCounts(const Solver& solver) {
    const pdnet_log_callback note = [](void* counts, const char* line) {
      if (has(line, "maximum flow by")) ++(*static_cast<MethodCounts*>(counts))[line];
    };
    pdnet_setlog(solver, note, this);
    solver.set("log_level", "1");
  }
};

TEST(MaxFlowCall, AgreesWithTheCirculation) {
  pdn::Random random(1);
  const Solver solver;
  MethodCounts methods(solver);
  const char* cases = std::getenv("PDNET_CASES");  // NOLINT(concurrency-mt-unsafe)
  for (int round = 0; round < (cases != nullptr ? std::atoi(cases) : 3000); ++round) {
    IntegerNetwork network = random_cut_problem(random, static_cast<int>(random.between(2, 90)));
    const std::int32_t code = solve_max_flow(solver, network, 1, 2);
    ASSERT_EQ(max_flow_fault(solver, network, 1, 2, code), "") << round;
    ASSERT_EQ(code == 0 ? solver.info("objective") : "", value_as_circulation(network)) << round;
  }
  EXPECT_EQ(methods.size(), 3);
}

TEST(MaxFlowCall, SharesLargeNetworksAmongThreads) {
  pdn::Random random(2);
  const Solver solver;
  MethodCounts methods(solver);
  for (int round = 0; round < 24; ++round) {
    IntegerNetwork network = random_cut_problem(random, 16'000);
    const std::int32_t code = solve_max_flow(solver, network, 1, 2);
    ASSERT_EQ(max_flow_fault(solver, network, 1, 2, code), "") << round;
  }
  EXPECT_EQ(methods.size(), 3);
}

// The pseudoflow method alone would take quadratic work to find that nearly all excess is stranded.
TEST(MaxFlowCall, ChangesMethodOnALongGridWithANarrowEnd) {
  constexpr int kWidth = 16;
  constexpr int kNodes = 1000 * kWidth;
  pdn::Random random(3);
  IntegerNetwork network(Integers(kNodes + 2, 0), {});
  for (int place = 0; place < kNodes; ++place) {
    const int node = place + 3;
    const bool is_last = place + kWidth >= kNodes;
    if (place < kWidth) network.add({1, node, 0, PDNET_INF, 0});
    if ((place + 1) % kWidth != 0) network.add({node, node + 1, 0, random.between(1, 10'000), 0});
    network.add({node, is_last ? 2 : node + kWidth, 0, is_last ? 1 : random.between(1, 10'000), 0});
  }
  const Solver solver;
  MethodCounts methods(solver);
  EXPECT_EQ(max_flow_fault(solver, network, 1, 2, solve_max_flow(solver, network, 1, 2)), "");
  EXPECT_EQ(methods["maximum flow by the pseudoflow method"], 1);
  EXPECT_EQ(methods["maximum flow by push and relabel"], 1);
}

TEST(MaxFlowCall, ReachesItsLimitAndNamesIt) {
  constexpr std::int64_t kLimit = (std::int64_t{1} << 62) - 2;
  IntegerNetwork network(Integers(5, 0), {{1, 3, 0, PDNET_INF, 0},
                                          {1, 4, 0, PDNET_INF, 0},
                                          {3, 5, 0, PDNET_INF - 1, 0},
                                          {5, 3, 0, PDNET_INF, 0},
                                          {4, 5, 0, PDNET_INF, 0},
                                          {5, 2, 0, kLimit, 0}});
  const Solver solver;
  EXPECT_EQ(max_flow_fault(solver, network, 1, 2, solve_max_flow(solver, network, 1, 2)), "");
  EXPECT_EQ(solver.integer("objective"), kLimit);
  ++network.u.back();
  EXPECT_EQ(solve_max_flow(solver, network, 1, 2), PDNET_OUT_OF_RANGE);
  EXPECT_TRUE(has(solver.message(), "2^62")) << solver.message();
}

TEST(MaxFlowCheck, RefusesEachKindOfFault) {
  // A path of three arcs, of which the middle one is the cut, and an arc back across it.
  pdn::OwnedProblem problem;
  problem.supply = {pdn::kUnlimited, 0, 0, -pdn::kUnlimited};
  problem.tail = {0, 1, 2, 2};
  problem.head = {1, 2, 3, 1};
  problem.upper = {5, 3, 4, 9};
  pdn::Team team(2);
  const auto proves = [&](const pdn::FlowAndCut& claim) {
    return proves_maximum(problem.view(), claim, team);
  };
  EXPECT_TRUE(proves({3, {3, 3, 3, 0}, {1, 1, 0, 0}}));
  EXPECT_FALSE(proves({4, {3, 3, 3, 0}, {1, 1, 0, 0}}));
  EXPECT_FALSE(proves({2, {2, 2, 2, 0}, {1, 1, 0, 0}}));
  EXPECT_FALSE(proves({2, {2, 3, 2, 1}, {1, 1, 0, 0}}));
  EXPECT_FALSE(proves({3, {3, 3, 2, 0}, {1, 1, 0, 0}}));
  EXPECT_FALSE(proves({4, {4, 4, 4, 0}, {1, 1, 1, 0}}));
  EXPECT_FALSE(proves({4, {4, 3, 4, -1}, {1, 1, 1, 0}}));
  EXPECT_FALSE(proves({0, {0, 0, 0, 0}, {1, 1, 1, 1}}));
  EXPECT_FALSE(proves({0, {0, 0, 0, 0}, {0, 0, 0, 0}}));
}

// A node that passes one excess on to many others must not look at them all for each.
TEST(PseudoflowMethod, ServesAHubInLinearWork) {
  constexpr int kSpokes = 5000;
  pdn::Network star;
  star.supply.resize(2 * kSpokes + 1);
  star.resize_arcs(2 * kSpokes);
  pdn::Array<pdn::Int128> excess(star.nodes(), 0);
  for (int spoke = 1; spoke <= kSpokes; ++spoke) {
    star.set_arc(spoke - 1, 0, spoke, 0, 100 * kSpokes);
    star.set_arc(kSpokes + spoke - 1, spoke, kSpokes + spoke, 0, 2 + spoke % 3);
    excess[kSpokes + spoke] = -3;
  }
  excess[0] = 5 * kSpokes;
  pdn::Monitor monitor;
  pdn::Budget budget(monitor);
  pdn::Team team(1);
  pdn::FlowGraph graph(star, pdn::Array<pdn::Flow>(star.arcs(), 0), nullptr, team, budget);
  EXPECT_TRUE(run_pseudoflow_method(graph, excess, budget));
  EXPECT_EQ(std::count(excess.begin(), excess.end(), -1), kSpokes / 3);
  EXPECT_LT(budget.spent(), 500 * star.arcs());
}

}  // namespace
}  // namespace caller
