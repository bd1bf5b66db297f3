// The parts of a quadratic solve, each by itself.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "methods/convex/ascent.hpp"
#include "methods/convex/flow_bounds.hpp"
#include "methods/convex/pieces.hpp"
#include "methods/convex/polish.hpp"
#include "methods/simplex/simplex.hpp"
#include "support/small_networks.hpp"

namespace pdn {
namespace {

ConvexNetwork with_squares(Network linear, Random& random, Cost least_q, Cost most_q) {
  ConvexNetwork network;
  static_cast<Network&>(network) = std::move(linear);
  for (Arc arc = 0; arc < network.arcs(); ++arc)
    network.quadratic.push_back(random.between(least_q, most_q));
  network.places.assign(network.arcs(), 0);
  return network;
}

// From the definition: by how much one unit more or less on some arc would gain at these prices,
// or the imbalance of some node if that is more.
Cost largest_violation(const ConvexNetwork& network, const Solution& solution) {
  Array<Flow> excess = network.supply;
  Cost largest = 0;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const Flow x = solution.flow[arc];
    if (x < 0 || x > network.capacity[arc]) return kMaxCost;
    const Cost reduced = network.cost[arc] - solution.potential[network.tail[arc]] +
                         solution.potential[network.head[arc]];
    const Cost q = network.quadratic[arc];
    if (x < network.capacity[arc]) largest = std::max(largest, -reduced - q * (2 * x + 1));
    if (x > 0) largest = std::max(largest, reduced + q * (2 * x - 1));
    excess[network.tail[arc]] -= x;
    excess[network.head[arc]] += x;
  }
  return std::ranges::all_of(excess, [](Flow left) { return left == 0; }) ? largest : kMaxCost;
}

Outcome ascend_by_simplex(const ConvexNetwork& network, Solution start, const Context& context) {
  const auto solve = [&](const Network& pieces, const Solution& first) {
    return make_simplex(pieces, first, context)->solve();
  };
  constexpr int kFarMoreRoundsThanBits = 200;
  return ascend(network, std::move(start), false, kFarMoreRoundsThanBits, solve, context);
}

TEST(Pieces, KeepTheCapacityAndNeverOverstateAMove) {
  Team team(1);
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const ConvexNetwork arc =
        with_squares(random_network(random, 2, 1, -50, 50, 300), random, 1, 9);
    const Solution centre = random_guess(random, arc, 1000);
    const auto depth = static_cast<std::uint8_t>(random.between(0, 6));
    const Pieces pieces(arc, centre, {.resolution = 0, .depth = {depth}}, team);
    EXPECT_EQ(pieces.join(pieces.network.capacity, team), arc.capacity) << seed;
    Array<Cost> slopes;
    for (Arc piece = 0; piece < pieces.network.arcs(); ++piece)
      slopes.insert(slopes.end(), pieces.network.capacity[piece], pieces.network.cost[piece]);
    std::ranges::sort(slopes);
    const Cost worth = arc.worth(0, centre.potential);
    for (Flow unit = 0; unit < count_of(slopes); ++unit) {
      const Cost marginal = arc.cost[0] + arc.quadratic[0] * (2 * unit + 1);
      EXPECT_GE(slopes[unit], std::min(marginal, worth)) << seed;
      EXPECT_LE(slopes[unit], std::max(marginal, worth)) << seed;
    }
  }
}

TEST(Ascent, EndsInTheOptimumFromAnyStart) {
  TestContext test(Isa::kBaseline, 1);
  for (int seed = 0; seed < 50; ++seed) {
    Random random(seed);
    const ConvexNetwork network =
        with_squares(random_network(random, 30, 120, -1000, 1000, 1'000'000), random, 0, 3);
    const Outcome outcome =
        ascend_by_simplex(network, random_guess(random, network, 1'000'000'000), test.context);
    ASSERT_EQ(outcome.verdict, Verdict::kOptimal) << seed;
    EXPECT_EQ(largest_violation(network, outcome.solution), 0) << seed;
  }
}

TEST(Polish, MendsACloseGuessByItself) {
  TestContext test(Isa::kBaseline, 1);
  for (int seed = 0; seed < 10; ++seed) {
    Random random(seed);
    ConvexNetwork network =
        with_squares(random_network(random, 60, 240, 0, 1000, 1'000'000'000'000), random, 1, 9);
    Solution guess =
        ascend_by_simplex(network, random_guess(random, network, 0), test.context).solution;
    ASSERT_EQ(largest_violation(network, guess), 0) << seed;
    network.tolerance = 2000;
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      const Flow slack = std::min(guess.flow[arc], network.capacity[arc] - guess.flow[arc]);
      if (slack > 1'000'000) guess.flow[arc] += random.between(-100'000, 100'000);
    }
    ASSERT_GT(largest_violation(network, guess), network.tolerance);
    const Polished polished = polish(network, guess, test.context);
    EXPECT_EQ(polished.error, 0) << seed;
    EXPECT_LE(largest_violation(network, polished.solution), network.tolerance) << seed;
  }
}

// Nodes 0 and 1 are joined by two linear arcs, of which the dearer has the flow.
TEST(Polish, PivotsOnALinearArcThatIsWrongWithinATree) {
  TestContext test(Isa::kBaseline, 1);
  ConvexNetwork network;
  network.supply = {1000, 0, -1000};
  add_arc(network, 0, 1, 5000, 700);
  add_arc(network, 0, 1, 5000, 300);
  add_arc(network, 1, 2, 5000, 0);
  network.quadratic = {0, 0, 1};
  network.places.assign(3, 0);
  network.tolerance = 10;
  network.negligible_flow = 3;
  const Polished polished = polish(network, {{1000, 0, 1000}, {2700, 2000, 0}}, test.context);
  EXPECT_EQ(polished.error, 0);
  EXPECT_EQ(polished.solution.flow, (Array<Flow>{0, 1000, 1000}));
}

TEST(Polish, SendsAnExcessOverManyTiedArcs) {
  TestContext test(Isa::kBaseline, 1);
  constexpr Arc kTied = 40;
  ConvexNetwork network;
  network.supply = {4000, -4000};
  for (Arc arc = 0; arc < kTied; ++arc) add_arc(network, 0, 1, 110, 0);
  network.quadratic.assign(kTied, 0);
  network.places.assign(kTied, 0);
  network.tolerance = 10;
  EXPECT_EQ(polish(network, {Array<Flow>(kTied, 10), {0, 0}}, test.context).error, 0);
}

// No free arc leads out of the path, so its excess must stay, but no flow may go wrong for that.
TEST(Polish, LeavesNoFaultInAComponentThatCannotBalance) {
  TestContext test(Isa::kBaseline, 1);
  constexpr Node kPath = 8;
  ConvexNetwork network;
  network.supply.assign(kPath + 1, 0);
  network.supply[0] = 1'000'500;
  network.supply[kPath - 1] = -1'000'000;
  network.supply[kPath] = -500;
  for (Node node = 0; node + 1 < kPath; ++node) add_arc(network, node, node + 1, 9'000'000, 0);
  add_arc(network, 3, kPath, 1000, 1'000'000'000);
  network.quadratic.assign(kPath, 1);
  network.places.assign(kPath, 0);
  network.tolerance = 20;
  Solution guess{Array<Flow>(kPath, 900'000), Array<Cost>(kPath + 1, 0)};
  guess.flow.back() = 0;
  const Polished polished = polish(network, guess, test.context);
  EXPECT_EQ(polished.error, 500);
}

TEST(Polish, NeverClaimsAnOptimumThatIsNone) {
  TestContext test(Isa::kBaseline, 1);
  for (int seed = 0; seed < 50; ++seed) {
    Random random(seed);
    ConvexNetwork network =
        with_squares(random_network(random, 20, 60, -1000, 1000, 1'000'000), random, 0, 3);
    network.tolerance = 100;
    network.negligible_flow = 10;
    const Polished polished = polish(network, random_guess(random, network, 100'000), test.context);
    EXPECT_TRUE(is_within_bounds(network, polished.solution)) << seed;
    if (largest_violation(network, polished.solution) > network.tolerance) {
      EXPECT_GT(polished.error, 0) << seed;
    }
  }
}

TEST(FlowBounds, HoldTheOptimumAndLittleMore) {
  // Each unit round the cycle earns 1,000, so the best flow is 250 on both arcs.
  OwnedProblem cycle;
  cycle.supply = {0, 0};
  cycle.add_arc(0, 1, 0, kUnlimited, -1000);
  cycle.add_arc(1, 0, -1'000'000'000'000, kUnlimited, 0);
  const Array<Cost> q{1, 1};
  Problem problem = cycle.view();
  problem.quadratic.q = q;
  Team team(1);
  const FlowBounds bounds = needed_bounds(problem, team);
  for (const Arc arc : {0, 1}) {
    EXPECT_LT(bounds.lower[arc], 250);
    EXPECT_GT(bounds.upper[arc], 250);
    EXPECT_LT(bounds.upper[arc] - bounds.lower[arc], 10'000);
  }
}

}  // namespace
}  // namespace pdn
