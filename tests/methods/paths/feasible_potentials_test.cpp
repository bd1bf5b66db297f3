#include "methods/paths/feasible_potentials.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "support/small_networks.hpp"

namespace pdn {
namespace {

std::optional<Array<Cost>> potentials_for_all(const Network& network, int most_passes) {
  Array<Arc> arcs(network.arcs());
  std::iota(arcs.begin(), arcs.end(), 0);
  return feasible_potentials(network, arcs, Array<Cost>(network.nodes(), 0), most_passes);
}

// By Bellman and Ford.
bool has_negative_cycle(const Network& network) {
  Array<Cost> distance(network.nodes(), 0);
  bool has_fallen = true;
  for (Node pass = 0; pass <= network.nodes() && has_fallen; ++pass) {
    has_fallen = false;
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      const Cost offer = distance[network.tail[arc]] + network.cost[arc];
      if (offer >= distance[network.head[arc]]) continue;
      distance[network.head[arc]] = offer;
      has_fallen = true;
    }
  }
  return has_fallen;
}

TEST(FeasiblePotentials, ExistJustWithoutANegativeCycle) {
  int found = 0;
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Network network = random_network(random, 20, 50, -random.between(0, 40), 100, 1);
    const auto potential = potentials_for_all(network, 1000);
    ASSERT_EQ(!potential, has_negative_cycle(network)) << seed;
    if (!potential) continue;
    ++found;
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      EXPECT_GE(network.cost[arc],
                (*potential)[network.tail[arc]] - (*potential)[network.head[arc]])
          << seed;
    }
  }
  EXPECT_GT(found, 50);
  EXPECT_LT(found, 280);
}

TEST(FeasiblePotentials, ALongPathOfNegativeArcsTakesFewPasses) {
  Network path = path_network(10'000);
  for (Cost& cost : path.cost) cost = -1;
  EXPECT_TRUE(potentials_for_all(path, 3));
}

}  // namespace
}  // namespace pdn
