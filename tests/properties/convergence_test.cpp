// The interior point method reaches its crossover by itself, however a problem is posed.
// PDNET_LARGE_CASES sets the number of networks to try, and PDNET_FIRST_SEED where they begin.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "support/audit.hpp"
#include "support/environment.hpp"
#include "support/generated_networks.hpp"
#include "support/random_networks.hpp"

namespace caller {
namespace {

constexpr int kMostIterations = 40;

// Arcs to near nodes, to any node and to a few hubs, in a mix of its own. The supplies are those of
// a flow. Costs and amounts are spread evenly over up to nine orders of magnitude.
IntegerNetwork network_of_many_magnitudes(Dice& dice) {
  const std::int64_t nodes = dice.between(500, 3000);
  const std::int64_t reach = dice.one_of<std::int64_t>({3, 40, nodes - 1});
  const int far_percent = dice.one_of({0, 0, 5});
  const int hub_percent = dice.one_of({0, 0, 20});
  const int negative_percent = dice.one_of({0, 0, 10, 50});
  const int used_percent = dice.one_of({2, 20, 80});
  const int cost_bits = dice.one_of({10, 20, 30});
  const int amount_bits = dice.one_of({4, 15, 30});
  IntegerNetwork network(Integers(nodes, 0), {});
  for (std::int64_t arcs = nodes * dice.between(4, 8); arcs > 0; --arcs) {
    std::int64_t tail = dice.between(0, nodes - 1);
    std::int64_t head =
        (tail + dice.between(1, dice.percent(far_percent) ? nodes - 1 : reach)) % nodes;
    if (dice.percent(hub_percent)) head = dice.between(0, 2);
    if (dice.percent(50)) std::swap(tail, head);
    const std::int64_t upper = 1 + dice.up_to_bits(amount_bits);
    const std::int64_t cost = dice.up_to_bits(cost_bits);
    network.add({static_cast<std::int32_t>(tail + 1), static_cast<std::int32_t>(head + 1), 0, upper,
                 dice.percent(negative_percent) ? -cost : cost});
    const std::int64_t flow = dice.percent(used_percent) ? dice.between(0, upper) : 0;
    network.b[tail] += flow;
    network.b[head] -= flow;
  }
  return network;
}

// Fails if another method had to help.
std::int64_t iterations_alone(IntegerNetwork network) {
  const Solver solver;
  std::string log;
  const auto collect = [](void* user, const char* line) {
    static_cast<std::string*>(user)->append(line).push_back('\n');
  };
  pdnet_setlog(solver, collect, &log);
  solver.set("algorithm", "ipm");
  solver.set("log_level", "2");
  const std::int32_t code = solver.solve(network);
  EXPECT_EQ(code, PDNET_OPTIMAL);
  EXPECT_EQ(proof_fault(solver, network, code), "");
  EXPECT_FALSE(has(log, "trying:") || has(log, "last resort")) << log;
  return solver.integer("iterations");
}

TEST(Convergence, OnRandomStructuresOfManyMagnitudes) {
  const std::int64_t first = setting("PDNET_FIRST_SEED", 0);
  for (std::int64_t seed = first; seed < first + setting("PDNET_LARGE_CASES", 40); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Dice dice(seed);
    EXPECT_LE(iterations_alone(network_of_many_magnitudes(dice)), kMostIterations);
  }
}

TEST(Convergence, IsAlikeWithHiddenPotentialsOrUnreachableCapacities) {
  for (const char* family : {"netgen_8", "unwrap", "assignment"}) {
    SCOPED_TRACE(family);
    const IntegerNetwork plain = generated_network(family, 13, 1);
    const std::int64_t usual = iterations_alone(plain);
    Dice dice(1);
    Integers hidden(plain.nn());
    for (std::int64_t& potential : hidden) potential = dice.between(0, 1'000'000'000'000);
    std::int64_t total = 0;
    for (const std::int64_t supply : plain.b) total += std::max<std::int64_t>(supply, 0);
    IntegerNetwork shifted = plain;
    IntegerNetwork roomy = plain;
    for (std::int64_t arc = 0; arc < plain.na(); ++arc) {
      shifted.c[arc] += hidden[plain.tail[arc] - 1] - hidden[plain.head[arc] - 1];
      if (plain.u[arc] >= total) roomy.u[arc] = std::int64_t{1} << 50;
    }
    EXPECT_LE(std::abs(iterations_alone(shifted) - usual), 4);
    EXPECT_LE(std::abs(iterations_alone(roomy) - usual), 4);
  }
}

}  // namespace
}  // namespace caller
