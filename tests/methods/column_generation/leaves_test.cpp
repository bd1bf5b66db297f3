#include "methods/column_generation/leaves.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "methods/simplex/simplex.hpp"
#include "solver/cold_choice.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

// The hubs come first, and the last of them takes all. Without a bypass it may be infeasible.
Network lopsided(Random& random, Node hubs, Node leaves, Cost most_cost, bool has_bypass) {
  const Flow most_mass = random.between(0, 1) == 0 ? 3 : 1'000'000;
  const Flow capacity = random.between(0, 1) == 0 ? most_mass / 2 : kMaxFlow;
  const Node sink = hubs - 1;
  Network network;
  network.supply.assign(hubs + leaves, 0);
  for (Node leaf = hubs; leaf < hubs + leaves; ++leaf) {
    network.supply[sink] -= network.supply[leaf] = random.between(1, most_mass);
    for (int i = 0; i < 4; ++i) {
      add_arc(network, leaf, static_cast<Node>(random.between(0, sink - 1)), capacity,
              random.between(-most_cost, most_cost));
    }
    if (has_bypass) add_arc(network, leaf, sink, most_mass, 100 * most_cost);
  }
  for (Node hub = 0; hub < sink; ++hub) {
    add_arc(network, hub, sink, -network.supply[sink] / sink * random.between(6, 15) / 10, 0);
  }
  if (random.between(0, 1) == 0) {
    std::swap(network.tail, network.head);
    for (Flow& supply : network.supply) supply = -supply;
  }
  return network;
}

TEST(Leaves, AreFoundOnlyWhereTheyAreMany) {
  Random random(1);
  Team team(1);
  EXPECT_TRUE(Leaves::of(lopsided(random, 10, 320, 100, true), team));
  EXPECT_FALSE(Leaves::of(lopsided(random, 10, 319, 100, true), team));
  // An arc between two leaves makes one of them a hub.
  Network joined = lopsided(random, 10, 320, 100, true);
  add_arc(joined, 20, 21, 1, 1);
  EXPECT_FALSE(Leaves::of(joined, team));
}

TEST(Leaves, ASampleLeavesLittleInDoubt) {
  for (int seed = 0; seed < 6; ++seed) {
    TestContext test(Isa::kBaseline, 1);
    Random random(seed);
    const Network network = lopsided(random, 5, 6000, 1000, true);
    const std::optional<Leaves> leaves = Leaves::of(network, test.team);
    ASSERT_TRUE(leaves);
    const Network sample = leaves.value().sample(random, test.team);
    EXPECT_EQ(sample.nodes(), 5 + 1500);
    EXPECT_EQ(std::accumulate(sample.supply.begin(), sample.supply.end(), Flow{0}), 0);
    const Outcome coarse = make_simplex(sample, {}, test.context)->solve();
    ASSERT_EQ(optimum_fault(sample, coarse), "");
    const auto [pseudoflow, partition] = leaves.value().guess_from(coarse.solution, test.team);
    EXPECT_TRUE(is_within_bounds(network, pseudoflow.solution));
    EXPECT_LT(std::ranges::count(partition.is_open, 1), network.arcs() / 4) << seed;
  }
}

TEST(Threads, LopsidedNetworksEndInAProof) {
  std::array<int, 2> optima{};
  for (int seed = 0; seed < 60; ++seed) {
    TestContext test(Isa::kBaseline, 1 + seed % 2);
    Random random(seed);
    const Cost most_cost = std::array<Cost, 3>{2, 1000, Cost{1} << 50}[seed % 3];
    const Network network =
        lopsided(random, static_cast<Node>(random.between(2, 12)),
                 static_cast<Node>(random.between(500, 2500)), most_cost, seed % 5 < 3);
    Network renumbered = network;
    const Outcome outcome = solve_cold(renumbered, test.context);
    EXPECT_EQ(outcome_fault(network, outcome), "") << seed;
    ++optima[int{outcome.verdict == Verdict::kOptimal}];
  }
  EXPECT_GT(optima[0], 0);
  EXPECT_GE(optima[1], 36);
}

}  // namespace
}  // namespace pdn
