#include "simplex/simplex.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <string>
#include <utility>

#include "maxflow/dinic.hpp"
#include "network/certificates.hpp"
#include "network/problem.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

void add_arc(Network& network, Node tail, Node head, Flow capacity, Cost cost) {
  network.tail.push_back(tail);
  network.head.push_back(head);
  network.capacity.push_back(capacity);
  network.cost.push_back(cost);
}

// Feasible, since the supplies are those of a flow.
Network random_network(Random& random, Node nodes, Arc arcs, Cost least_cost, Cost most_cost,
                       Flow most_capacity) {
  Network network;
  network.supply.assign(nodes, 0);
  for (Arc arc = 0; arc < arcs; ++arc) {
    const auto tail = static_cast<Node>(random.between(0, nodes - 1));
    const auto head = static_cast<Node>((tail + random.between(1, nodes - 1)) % nodes);
    const Flow capacity = random.between(1, most_capacity);
    add_arc(network, tail, head, capacity, random.between(least_cost, most_cost));
    const Flow flow = random.between(0, 2) == 0 ? random.between(0, capacity) : 0;
    network.supply[tail] += flow;
    network.supply[head] -= flow;
  }
  return network;
}

struct Attempt {
  Attempt(const Network& network, Solution start, const SimplexOptions& options = {widest_isa()})
      : solution(std::move(start)) {
    Monitor monitor;
    Team team(network.arcs() % 2 + 1);
    outcome = run_simplex(network, solution, options, team, monitor, pivots);
  }
  Solution solution;
  SimplexOutcome outcome;
  std::int64_t pivots = 0;
};

// Empty for a proven optimum.
std::string fault_of(const Network& network, const Attempt& attempt) {
  if (attempt.outcome.end != SimplexEnd::kOptimal) return "it did not claim an optimum";
  const Problem problem{network.tail, network.head, network.supply,
                        network.cost, {},           network.capacity};
  const auto& [flow, potential] = attempt.solution;
  return find_flow_fault(problem, flow).value_or("") +
         find_slackness_fault(problem, flow, potential).value_or("");
}

bool is_within_bounds(const Network& network, const Solution& solution) {
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (solution.flow[arc] < 0 || solution.flow[arc] > network.capacity[arc]) return false;
  }
  return std::all_of(solution.potential.begin(), solution.potential.end(),
                     [](Cost potential) { return std::abs(potential) <= kMaxPotential; });
}

Solution random_guess(Random& random, const Network& network, Cost most_potential) {
  Solution guess;
  for (const Flow capacity : network.capacity) guess.flow.push_back(random.between(0, capacity));
  for (Node node = 0; node < network.nodes(); ++node) {
    guess.potential.push_back(random.between(-most_potential, most_potential));
  }
  return guess;
}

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
    ASSERT_EQ(fault_of(network, cold), "") << round;
    const Attempt baseline(network, {}, {Isa::kBaseline});
    ASSERT_EQ(baseline.solution.flow, cold.solution.flow) << round;
    ASSERT_EQ(baseline.outcome.work, cold.outcome.work) << round;
    const Attempt warm(network, random_guess(random, network, GetParam()));
    ASSERT_EQ(fault_of(network, warm), "") << round;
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
    ASSERT_EQ(fault_of(network, Attempt(network, {})), "") << round;
    ASSERT_EQ(fault_of(network, Attempt(network, random_guess(random, network, GetParam()))), "")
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
    if (attempt.outcome.end != SimplexEnd::kUnbalanced) {
      ASSERT_EQ(fault_of(network, attempt), "") << round;
      continue;
    }
    Statistics statistics;
    Effort effort(statistics);
    Monitor monitor;
    ASSERT_FALSE(find_feasible_flow(network, attempt.solution.flow, effort, monitor).cut.empty());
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
    EXPECT_EQ(fault_of(path, Attempt(path, {})), "") << cost;
  }
}

TEST(Simplex, NeedsFewPivotsFromAGoodStart) {
  Random random(2);
  Network network = random_network(random, 1000, 8000, 1, 1'000'000, 100);
  const Attempt cold(network, {});
  EXPECT_EQ(Attempt(network, cold.solution).pivots, 0);
  for (Arc arc = 0; arc < 8; ++arc) network.cost[arc] /= 4;
  const Attempt warm(network, cold.solution);
  EXPECT_EQ(fault_of(network, warm), "");
  EXPECT_LT(warm.pivots, cold.pivots / 10);
}

TEST(Simplex, GivesUpAtTheLimitOrBeforeAndCanResume) {
  Random random(3);
  const Network network = random_network(random, 1000, 8000, 1, 1000, 100);
  const std::int64_t limit = Attempt(network, {}).outcome.work / 4;
  const Attempt late(network, {}, {widest_isa(), limit});
  const Attempt early(network, {}, {widest_isa(), limit, true});
  EXPECT_EQ(late.outcome.end, SimplexEnd::kGaveUp);
  EXPECT_EQ(early.outcome.end, SimplexEnd::kGaveUp);
  EXPECT_LT(early.outcome.work, limit);
  EXPECT_TRUE(is_within_bounds(network, late.solution));
  EXPECT_EQ(fault_of(network, Attempt(network, late.solution)), "");
}

TEST(Simplex, CrashesALongPathWithoutPivots) {
  Network path;
  path.supply.assign(10'000, 0);
  path.supply.front() = 5;
  path.supply.back() = -5;
  for (Node node = 1; node < path.nodes(); ++node) add_arc(path, node - 1, node, 6, node % 7);
  const Attempt attempt(path, {});
  EXPECT_EQ(fault_of(path, attempt), "");
  EXPECT_EQ(attempt.pivots, 0);
}

TEST(Simplex, SolvesOrDeclinesAtTheLimitsOfTheData) {
  Network star;
  star.supply.assign(20, 0);
  star.supply[0] = kMaxFlow;
  star.supply[1] = -kMaxFlow;
  for (Node node = 1; node < star.nodes(); ++node) add_arc(star, 0, node, kMaxFlow, kMaxCost);
  EXPECT_EQ(fault_of(star, Attempt(star, {})), "");
  star.supply[2] = kMaxFlow;
  star.supply[3] = -kMaxFlow;
  EXPECT_EQ(Attempt(star, {}).outcome.end, SimplexEnd::kOutOfRange);

  Network path;
  path.supply = {1, 0, 0, 0, 0, 0, -1};
  for (Node node = 1; node < path.nodes(); ++node) add_arc(path, node - 1, node, 2, kMaxCost);
  const Attempt steep(path, {});
  EXPECT_EQ(steep.outcome.end, SimplexEnd::kOutOfRange);
  EXPECT_TRUE(is_within_bounds(path, steep.solution));
}

}  // namespace
}  // namespace pdn
