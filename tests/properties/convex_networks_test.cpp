// Quadratic costs, even ties, inequalities and routes on random networks. PDNET_CASES sets the
// number of networks to try, and PDNET_FIRST_SEED where they begin.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>
#include <numbers>
#include <numeric>
#include <utility>

#include "support/audit.hpp"
#include "support/environment.hpp"
#include "support/random_networks.hpp"

namespace caller {
namespace {

// `attempt` returns the name of its outcome.
template <class Attempt>
void for_each_seed(const Attempt& attempt) {
  const std::int64_t first = setting("PDNET_FIRST_SEED", 0);
  const std::int64_t end = first + setting("PDNET_CASES", 2000);
  std::map<std::string, std::int64_t> tally;
  for (std::int64_t seed = first; seed < end && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    Dice dice(seed);
    ++tally[attempt(dice)];
  }
  for (const auto& [outcome, count] : tally) std::cout << outcome << ": " << count << '\n';
  if (end - first >= 100 && !testing::Test::HasFailure()) {
    EXPECT_GT(tally["optimal"], (end - first) / 4);
  }
}

// With so few units that each can have an arc of its own.
IntegerNetwork network_of_few_units(Dice& dice, int unlimited_percent) {
  const std::int64_t nodes = dice.between(1, dice.one_of({3, 6, 12}));
  IntegerNetwork network(Integers(nodes, 0), {});
  const int dearest = dice.one_of({0, 2, 30});
  const int steepest = dice.one_of({1, 3, 3, 40});
  const int quadratic_percent = dice.one_of({20, 70, 100});
  for (std::int64_t arcs = dice.between(1, 4 * nodes); arcs > 0; --arcs) {
    const auto tail = static_cast<std::int32_t>(dice.between(1, nodes));
    const auto head = static_cast<std::int32_t>(dice.between(1, nodes));
    const std::int64_t lower = dice.percent(20) ? dice.between(-6, 3) : 0;
    const std::int64_t width = dice.between(0, 9);
    const std::int64_t flow = lower + dice.between(0, width);
    network.add({tail, head, lower, dice.percent(unlimited_percent) ? PDNET_INF : lower + width,
                 dice.between(-dearest / 2, dearest)});
    network.q.push_back(dice.percent(quadratic_percent) ? dice.between(0, steepest) : 0);
    network.b[tail - 1] += flow;
    network.b[head - 1] -= flow;
  }
  if (dice.percent(20)) {
    network.b[dice.between(0, nodes - 1)] += 3;
    network.b[dice.between(0, nodes - 1)] -= 3;
  }
  return network;
}

// A linear network with an arc for each unit that an arc can carry. The cost of a flow is `weight`
// times its own, plus `squares` times its sum of squares, less `offset`.
struct UnitArcs {
  UnitArcs(const IntegerNetwork& of, std::int64_t weight, std::int64_t squares)
      : network(of.b, {}) {
    // Beyond this, an unlimited arc goes on at one price, which no optimum here pays.
    constexpr std::int64_t kMostUnits = 200;
    for (std::int64_t arc = 0; arc < of.na(); ++arc) {
      const std::int64_t c = weight * of.c[arc];
      const std::int64_t q = weight * of.q_of(arc) + squares;
      const auto add = [&](std::int64_t lower, std::int64_t upper, std::int64_t cost) {
        network.add({of.tail[arc], of.head[arc], lower, upper, cost});
      };
      const std::int64_t lower = of.l[arc];
      if (q == 0) {
        add(lower, of.u[arc], c);
        continue;
      }
      add(lower, lower, 0);
      offset += (c + q * lower) * lower;
      for (std::int64_t x = lower; x < std::min(of.u[arc], kMostUnits); ++x)
        add(0, 1, c + q * (2 * x + 1));
      if (of.u[arc] == PDNET_INF) add(0, PDNET_INF, c + q * (2 * kMostUnits + 1));
    }
  }

  IntegerNetwork network;
  std::int64_t offset = 0;
};

const char* any_mode(Dice& dice) {
  return dice.one_of({"exact", "exact", "exact", "supply_limit", "demand_limit", "max_flow",
                      "at_least", "at_most"});
}

void loosen(IntegerNetwork& network, const std::string& mode, Dice& dice) {
  const int sign = mode == "supply_limit" || mode == "at_most" ? 1 : -1;
  for (std::int64_t& supply : network.b) {
    if (mode != "exact" && dice.percent(40)) supply += sign * dice.between(0, 9);
  }
}

TEST(RandomNetworks, QuadraticCostsAgreeWithUnitArcs) {
  for_each_seed([](Dice& dice) {
    IntegerNetwork network = network_of_few_units(dice, dice.one_of({0, 0, 10, 40}));
    const std::string mode = any_mode(dice);
    loosen(network, mode, dice);
    SCOPED_TRACE(mode + "\n" + dimacs_text(network));
    UnitArcs units(network, 1, 0);
    const Solver linear;
    const Solver solver;
    for (const Solver* each : {&linear, &solver}) each->set("supply_mode", mode.c_str());
    solver.set("routes", "1");
    // The ascent must end in the optimum from poor iterates too.
    if (dice.percent(20)) solver.set("max_cg_iterations", "1");
    const std::int32_t code = solver.solve(network);
    EXPECT_EQ(code, linear.solve(units.network)) << solver.message();
    if (mode == "exact") {
      EXPECT_EQ(proof_fault(solver, network, code), "");
    }
    if (code == PDNET_OPTIMAL && !testing::Test::HasFailure()) {
      EXPECT_EQ(solver.integer("objective"), linear.integer("objective") + units.offset);
      EXPECT_EQ(routes_fault(solver, network), "");
    }
    return pdnet_statusname(code);
  });
}

TEST(RandomNetworks, EvenTiesHaveTheLeastSquares) {
  for_each_seed([](Dice& dice) {
    constexpr std::int64_t kBeyondAllSquares = 100'000;
    IntegerNetwork network = network_of_few_units(dice, 0);
    if (dice.percent(60)) network.q.clear();
    const std::string mode = any_mode(dice);
    loosen(network, mode, dice);
    SCOPED_TRACE(mode + "\n" + dimacs_text(network));
    UnitArcs units(network, kBeyondAllSquares, 1);
    const Solver linear;
    const Solver solver;
    for (const Solver* each : {&linear, &solver}) each->set("supply_mode", mode.c_str());
    solver.set("ties", "even");
    const std::int32_t code = solver.solve(network);
    EXPECT_EQ(code, linear.solve(units.network)) << solver.message();
    if (mode == "exact") {
      EXPECT_EQ(proof_fault(solver, network, code), "");
    }
    if (code == PDNET_OPTIMAL && !testing::Test::HasFailure()) {
      const std::int64_t squares = std::inner_product(network.flow.begin(), network.flow.end(),
                                                      network.flow.begin(), std::int64_t{0});
      EXPECT_EQ(kBeyondAllSquares * solver.integer("objective") + squares,
                linear.integer("objective") + units.offset);
    }
    return pdnet_statusname(code);
  });
}

// With numbers up to the limits, where only the proof can judge.
TEST(RandomNetworks, QuadraticAnswersOfAnySizeAreProved) {
  for_each_seed([](Dice& dice) {
    IntegerNetwork network = random_network(dice);
    const int bits = dice.one_of({0, 2, 2, 10, 30, 60});
    const int share = dice.one_of({10, 50, 100});
    for (std::int64_t arc = 0; arc < network.na(); ++arc) {
      network.q.push_back(dice.percent(share) ? dice.up_to_bits(bits) : 0);
    }
    const Solver solver;
    solver.set("routes", "1");
    const std::int32_t code = solver.solve(network);
    EXPECT_EQ(proof_fault(solver, network, code), "") << dimacs_text(network);
    if (code == PDNET_OPTIMAL) {
      EXPECT_EQ(routes_fault(solver, network), "") << dimacs_text(network);
    }
    return pdnet_statusname(code);
  });
}

// The reference solver gets a slack arc for each node.
TEST(RandomNetworks, InequalitiesAgreeWithSlackArcs) {
  for_each_seed([](Dice& dice) {
    IntegerNetwork network = network_of_few_units(dice, 20);
    network.q.clear();
    const int side = dice.one_of({1, -1});
    const char* mode = side > 0 ? "at_least" : "at_most";
    loosen(network, mode, dice);
    if (dice.percent(10)) network.b[0] += side * dice.between(0, 20);
    SCOPED_TRACE(mode + ("\n" + dimacs_text(network)));
    IntegerNetwork slack = network;
    slack.b.push_back(-std::accumulate(network.b.begin(), network.b.end(), std::int64_t{0}));
    const auto hub = static_cast<std::int32_t>(slack.nn());
    for (std::int32_t node = 1; node < hub; ++node) {
      slack.add({side > 0 ? hub : node, side > 0 ? node : hub, 0, PDNET_INF, 0});
    }
    const Verdict expected = reference_verdict(slack);
    const Solver solver;
    solver.set("supply_mode", mode);
    solver.set("warm_start", "1");
    IntegerNetwork earlier = perturbed(network, dice);
    if (dice.percent(50)) solver.solve(earlier);
    const std::int32_t code = solver.solve(network);
    EXPECT_EQ(code, side * slack.b.back() < 0 ? PDNET_UNBALANCED : expected.code);
    if (code == PDNET_INFEASIBLE) {
      EXPECT_GT(solver.integer("cut_supply"), solver.integer("cut_capacity"));
    }
    if (code != PDNET_OPTIMAL) return pdnet_statusname(code);
    EXPECT_EQ(solver.integer("objective"), static_cast<std::int64_t>(expected.cost));
    Integers beyond = network.b;
    for (std::int64_t arc = 0; arc < network.na(); ++arc) {
      beyond[network.tail[arc] - 1] -= network.flow[arc];
      beyond[network.head[arc] - 1] += network.flow[arc];
    }
    const Integers y = solver.duals(network.nn());
    for (std::int64_t node = 0; node < network.nn(); ++node) {
      EXPECT_TRUE(side * beyond[node] <= 0 && side * y[node] >= 0 && beyond[node] * y[node] == 0)
          << "node " << node + 1;
    }
    return pdnet_statusname(code);
  });
}

// Counted in millionths, whole flows come within a few of those of the real optimum.
TEST(RandomNetworks, RealFlowsAgreeWithFineWholeOnes) {
  for_each_seed([](Dice& dice) {
    constexpr std::int64_t kParts = 1'000'000;
    IntegerNetwork fine = network_of_few_units(dice, dice.one_of({0, 30}));
    const std::string mode = any_mode(dice);
    fine.q[0] = std::max<std::int64_t>(fine.q[0], 1);
    loosen(fine, mode, dice);
    SCOPED_TRACE(mode + "\n" + dimacs_text(fine));
    // Units that no power of ten turns into whole numbers, or that one does.
    const double amount =
        dice.one_of({1., 0.1, 1 / 3., 1e-7 * std::numbers::pi, 1e9 * std::numbers::e, 1e100});
    const double price =
        dice.one_of({1., 0.01, 1 / 7., 1e-9 * std::numbers::pi, 1e12 * std::numbers::e, 1e-120});
    RealNetwork real({}, {});
    for (std::int64_t& supply : fine.b)
      real.b.push_back(amount * static_cast<double>(std::exchange(supply, supply * kParts)));
    for (std::int64_t arc = 0; arc < fine.na(); ++arc) {
      const bool is_limited = fine.u[arc] != PDNET_INF;
      real.add({fine.tail[arc], fine.head[arc], amount * static_cast<double>(fine.l[arc]),
                is_limited ? amount * static_cast<double>(fine.u[arc]) : INFINITY,
                price * static_cast<double>(fine.c[arc])});
      real.q.push_back(price / amount * static_cast<double>(fine.q[arc]));
      fine.l[arc] *= kParts;
      fine.c[arc] *= kParts;
      if (is_limited) fine.u[arc] *= kParts;
    }
    const Solver whole;
    const Solver solver;
    for (const Solver* each : {&whole, &solver}) each->set("supply_mode", mode.c_str());
    const std::int32_t wanted = whole.solve(fine);
    const std::int32_t code = solver.solve(real);
    // A cycle that costs nothing, or a cut that is just wide enough, can change sides by rounding.
    const bool is_at_edge =
        code != wanted &&
        (code == PDNET_UNBOUNDED
             ? -solver.real("cycle_cost") < 1e-12 * price
             : code == PDNET_INFEASIBLE &&
                   solver.real("cut_supply") - solver.real("cut_capacity") < 1e-9 * amount);
    if (is_at_edge) return "at the edge";
    EXPECT_EQ(code, wanted) << solver.message() << " at " << amount << ", " << price;
    if (code != PDNET_OPTIMAL || testing::Test::HasFailure()) return pdnet_statusname(code);
    const double least = whole.real("objective") / kParts / kParts;
    const double error = solver.real("objective_error") / amount / price;
    EXPECT_NEAR(solver.real("objective") / amount / price, least,
                error + 1e-9 + 1e-13 * std::abs(least))
        << amount << ", " << price;
    EXPECT_LT(error, 1e-4);
    for (std::int64_t arc = 0; arc < fine.na(); ++arc) {
      if (fine.q[arc] == 0) continue;
      EXPECT_NEAR(real.flow[arc] / amount, static_cast<double>(fine.flow[arc]) / kParts, 1e-4);
    }
    return pdnet_statusname(code);
  });
}

}  // namespace
}  // namespace caller
