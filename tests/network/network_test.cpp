#include <gtest/gtest.h>

#include <algorithm>

#include "network/audit.hpp"
#include "network/certificates.hpp"
#include "network/forest.hpp"
#include "network/ordering.hpp"
#include "network/select_arcs.hpp"
#include "network/validate.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

// The optimum is {3, 3, 2}, proved by the potentials {5, 2, 0}.
OwnedProblem triangle() {
  OwnedProblem problem;
  problem.supply = {5, 0, -5};
  problem.add_arc(0, 1, 0, 3, 1);
  problem.add_arc(1, 2, 1, 9, 2);
  problem.add_arc(0, 2, 0, kUnlimited, 5);
  return problem;
}

// Potentials beyond their limit take the general way, and each arc falls to another part.
TEST(Certificates, AcceptAnOptimumAndNothingElse) {
  const OwnedProblem owned = triangle();
  for (const int parts : {1, 2, 3}) {
    for (const Cost offset : {Cost{0}, kMaxPotential - 5, INT64_MAX - 9}) {
      Team team(parts);
      const auto audit = [&](const Array<Flow>& flow, Array<Cost> potential = {5, 2, 0}) {
        for (Cost& own : potential) own += offset;
        return Audit(owned.view(), flow, potential, team);
      };
      const Audit best = audit({3, 3, 2});
      EXPECT_TRUE(!best.flow_fault && !best.slackness_fault && best.cost == 19);
      EXPECT_EQ(audit({4, 4, 1}).flow_fault, "the flow on arc 0 (0 -> 1) is outside its bounds");
      EXPECT_EQ(audit({0, 0, 5}).flow_fault, "the flow on arc 1 (1 -> 2) is outside its bounds");
      EXPECT_EQ(audit({3, 2, 2}).flow_fault, "flow is not conserved at node 1");
      EXPECT_EQ(audit({2, 2, 3}).slackness_fault,
                "the reduced cost of arc 0 (0 -> 1) calls for more flow");
      EXPECT_EQ(audit({3, 3, 2}, {4, 2, 0}).slackness_fault,
                "the reduced cost of arc 2 (0 -> 2) calls for less flow");
      EXPECT_EQ(audit({3, 3, 2}, {5, 1, -1}).slackness_fault,
                "the reduced cost of arc 2 (0 -> 2) calls for more flow");
    }
  }
}

TEST(SelectArcs, KeepsTheOrderAcrossWordsAndParts) {
  for (const Arc arcs : {0, 1, 63, 64, 65, 128, 1000}) {
    for (const int step : {1, 3, 64}) {
      Array<Arc> expected;
      for (Arc arc = 0; arc < arcs; arc += step) expected.push_back(arc);
      Team team(1 + step % 4);
      EXPECT_EQ(select_arcs(arcs, team, [step](Arc arc) { return int{arc % step == 0}; }),
                expected);
    }
  }
}

TEST(Certificates, RefuseFalseCutsAndCycles) {
  OwnedProblem problem = triangle();
  EXPECT_FALSE(violated_cut(problem.view(), {0}));
  problem.upper[2] = 2;
  EXPECT_FALSE(violated_cut(problem.view(), {0}));
  problem.upper[2] = 1;
  EXPECT_TRUE(violated_cut(problem.view(), {0}));
  problem.add_arc(2, 0, 0, kUnlimited, -6);
  EXPECT_FALSE(is_unbounded_cycle(problem.view(), Array<Arc>{2, 3}));
  problem.upper[2] = kUnlimited;
  EXPECT_TRUE(is_unbounded_cycle(problem.view(), Array<Arc>{2, 3}));
  EXPECT_FALSE(is_unbounded_cycle(problem.view(), Array<Arc>{3}));
}

TEST(Validate, NamesTheFirstFaultWhicheverThreadMeetsIt) {
  using Spoil = void (*)(OwnedProblem&, Arc);
  const std::initializer_list<Spoil> spoilers{
      [](OwnedProblem& problem, Arc arc) { problem.tail[arc] = INT32_MIN; },
      [](OwnedProblem& problem, Arc arc) { problem.head[arc] = 3; },
      [](OwnedProblem& problem, Arc arc) { problem.cost[arc] = kMaxCost + 1; },
      [](OwnedProblem& problem, Arc arc) { problem.cost[arc] = INT64_MIN; },
      [](OwnedProblem& problem, Arc arc) { problem.lower[arc] = -kMaxFlow - 1; },
      [](OwnedProblem& problem, Arc arc) { problem.upper[arc] = INT64_MIN; }};
  Team team(2);
  OwnedProblem valid = triangle();
  while (count_of(valid.tail) < 40) valid.add_arc(0, 1, -kMaxFlow, kUnlimited, -kMaxCost);
  const ArcTraits traits = validate(valid.view(), team);
  EXPECT_TRUE(traits.has_lower_bounds && traits.has_negative_costs && !traits.has_settled_arcs);
  for (const Spoil spoil : spoilers) {
    for (Arc arc = 0; arc < 40; ++arc) {
      OwnedProblem problem = triangle();
      while (count_of(problem.tail) < 40) problem.add_arc(0, 1, 1, 2, 1);
      spoil(problem, arc);
      if (arc % 2 == 0) spoil(problem, 39);
      try {
        validate(problem.view(), team);
        ADD_FAILURE() << arc;
      } catch (const Failure& failure) {
        EXPECT_TRUE(std::string(failure.what()).starts_with("arc " + std::to_string(arc) + ":"));
      }
    }
  }
}

// Through nodes whose numbers are scattered.
Network scattered_path(Node nodes) {
  Network path;
  path.supply.assign(nodes, 0);
  for (Node i = 1; i < nodes; ++i) {
    path.tail.push_back((i - 1 + nodes / 2) * 37 % nodes);
    path.head.push_back((i + nodes / 2) * 37 % nodes);
    path.cost.push_back(1);
    path.capacity.push_back(nodes);
  }
  return path;
}

TEST(Ordering, LaysAPathOutFromOneEnd) {
  const Network path = scattered_path(100);
  Team team(2);
  const Array<Node> order = order_for_locality(path, team);
  const auto place = [&](Node node) { return std::find(order.begin(), order.end(), node); };
  for (Arc arc = 0; arc < path.arcs(); ++arc) {
    EXPECT_EQ(std::abs(place(path.tail[arc]) - place(path.head[arc])), 1);
  }
}

// A search would follow the chords, and scatter the path.
TEST(Ordering, KeepsANumberingThatIsBetterButForItsHubs) {
  constexpr Node kNodes = 5000;
  Network network;
  network.supply.assign(kNodes, 0);
  for (Node node = 2; node < kNodes; ++node) {
    network.tail.insert(network.tail.end(), {node - 1, 0});
    network.head.insert(network.head.end(), {node, node});
    if (node % 4 != 0 || 1 + node * 37 % (kNodes - 1) == node) continue;
    network.tail.push_back(node);
    network.head.push_back(1 + node * 37 % (kNodes - 1));
  }
  Array<Node> expected(kNodes);
  for (Node place = 0; place < kNodes; ++place) expected[place] = (place + 1) % kNodes;
  Team team(2);
  EXPECT_EQ(order_for_locality(network, team), expected);
}

TEST(Forest, TakesTheHeaviestArcsAndListsChildrenFirst) {
  const Array<Node> tail{0, 1, 2, 2, 4};
  const Array<Node> head{1, 2, 0, 3, 5};
  const Array<float> weight{2, 1.9999999F, 1e20F, 0, 1e-20F};
  Array<Arc> arcs;
  Array<char> has_left(6, 0);
  for (const Branch& branch :
       heaviest_rooted_forest({6, tail, head}, weight, {0, 1, 2, 3, 4}, Precision::kExact)) {
    EXPECT_EQ(has_left[branch.parent], 0);
    has_left[branch.child] = 1;
    arcs.push_back(branch.arc);
  }
  std::sort(arcs.begin(), arcs.end());
  EXPECT_EQ(arcs, (Array<Arc>{0, 2, 3, 4}));
}

}  // namespace
}  // namespace pdn
