#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "capi/caller.hpp"
#include "numbers/decimal.hpp"
#include "support/random.hpp"

namespace caller {
namespace {

TEST(Decimal, TextComesBackExactly) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"+1e+06", "1000000"},
      {"-.50", "-0.5"},
      {"25E-4", "0.0025"},
      {"-0.0", "0"},
      {"7.", "7"},
      {"170141183460469231731687303715884105", "170141183460469231731687303715884105"}};
  for (const auto& [text, exact] : cases) {
    EXPECT_EQ(to_text(pdn::parse_decimal(text).value_or(pdn::Decimal{9})), exact);
  }
  for (const char* text : {"", "-", ".", "1e", "e1", "1.2.3", "0x10", "1,5", "--1", "nan"}) {
    EXPECT_FALSE(pdn::parse_decimal(text)) << text;
  }
}

TEST(Decimal, OrderStepsAtEachPowerOfTen) {
  pdn::Int128 power = 1;
  for (int zeros = 1; zeros <= 38; ++zeros) {
    power *= 10;
    EXPECT_EQ(pdn::order_of({power - 1}), zeros);
    EXPECT_EQ(pdn::order_of({-power, -1}), zeros);
  }
}

TEST(Decimal, DoublesComeBackExactly) {
  pdn::Random random(1);
  for (int i = 0; i < 5000; ++i) {
    const int exponent = static_cast<int>(i % 2 == 0 ? random.between(-1070, 1020) : i % 70);
    const double value = std::ldexp(random.fraction() - 0.5, exponent);
    ASSERT_EQ(to_double(pdn::decimal_of(value)), value);
  }
}

// All of these take the last way of to_double, which differs between standard libraries.
TEST(Decimal, LongNumbersRoundToTheNearestDouble) {
  const std::vector<std::pair<const char*, double>> cases{
      {"9007199254740993.000000000000000000000", 0x1p53},
      {"9007199254740993.000000000000000000001", 0x1p53 + 2},
      {"-1e23", -1e23},
      {"2.2250738585072011e-308", 0x0.fffffffffffffp-1022},
      {"2.4703282292062328e-324", 0x1p-1074},
      {"2.4703282292062327e-324", 0},
      {"1.7976931348623158e308", 0x1.fffffffffffffp1023},
      {"-1.7976931348623159e308", -HUGE_VAL}};
  for (const auto& [text, value] : cases) {
    EXPECT_EQ(to_double(pdn::parse_decimal(text).value_or(pdn::Decimal{7})), value) << text;
  }
}

TEST(RealData, ShortDecimalsAreExact) {
  const Solver solver;
  RealNetwork network({0.1, 0.2, -0.3}, {{1, 3, 0, 1e30, 19.99}, {2, 3, 0, kInf, 0.07}});
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_EQ(network.flow, (Reals{0.1, 0.2}));
  EXPECT_EQ(solver.info("objective"), "2.013");
  EXPECT_EQ(solver.real("objective_error"), 0);
  Reals y(3);
  ASSERT_EQ(pdnet_getduals_real(solver, 3, y.data()), 0);
  EXPECT_NEAR(y[0] - y[2], 19.99, 1e-12);
}

TEST(RealData, AMissingCentIsNotRounding) {
  const Solver solver;
  RealNetwork network({1000000.01, -1000000}, {{1, 2, 0, kInf, 1}});
  ASSERT_EQ(solver.solve(network), PDNET_UNBALANCED);
  EXPECT_EQ(solver.info("imbalance"), "0.01");
  RealNetwork narrow({100.00001, -100.00001}, {{1, 2, 0, 100, 1}});
  ASSERT_EQ(solver.solve(narrow), PDNET_INFEASIBLE);
  EXPECT_EQ(solver.info("cut_supply"), "100.00001");
}

TEST(RealData, RoundingMakesNoProblemInfeasibleOrUnbounded) {
  const double third = 1. / 3;
  const std::vector<std::pair<RealNetwork, double>> cases{
      {{{1, -1}, {{1, 2, 0, third, 1}, {1, 2, 0, third, 2}, {1, 2, 0, third, 3}}}, 2},
      {{{1, -1}, {{1, 2, 2 * third, 1, 1}, {1, 2, third / 2, 1, 1}, {1, 2, third / 2, 1, 1}}}, 1},
      // Two components, which rounding unbalances in opposite directions.
      {{{third, third, -2 * third, 2 * third, -third, -third},
        {{1, 3, 0, kInf, 3}, {2, 3, 0, kInf, 3}, {4, 5, 0, kInf, 3}, {4, 6, 0, kInf, 3}}},
       4},
      {{{0, 0, 0}, {{1, 2, 0, kInf, third}, {2, 3, 0, kInf, third}, {3, 1, 0, kInf, -2 * third}}},
       0}};
  for (auto [network, cost] : cases) {
    const Solver solver;
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
    EXPECT_NEAR(solver.real("objective"), cost, solver.real("objective_error"));
    EXPECT_LT(solver.real("objective_error"), 1e-9);
    for (int arc = 0; arc < network.na(); ++arc) {
      EXPECT_EQ(std::clamp(network.flow[arc], network.l[arc], network.u[arc]), network.flow[arc]);
    }
  }
}

TEST(RealData, MassesNormalisedInFloat32Balance) {
  constexpr int kSources = 200;
  pdn::Random random(3);
  std::vector<float> masses(kSources);
  for (float& mass : masses) mass = static_cast<float>(random.fraction());
  const float total = std::accumulate(masses.begin(), masses.end(), 0.F);
  RealNetwork network({-1}, {});
  for (const float mass : masses) {
    network.b.push_back(mass / total);
    network.add({static_cast<std::int32_t>(network.nn()), 1, 0, kInf, 2});
  }
  const Solver solver;
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_NEAR(solver.real("objective"), 2, 1e-5);
  EXPECT_GT(solver.real("flow_error"), 0);
  solver.set("balance_tolerance", "0");
  EXPECT_EQ(solver.solve(network), PDNET_UNBALANCED);
}

TEST(RealData, AnyMagnitudeFindsAGrid) {
  const Solver solver;
  for (const double scale : {1e-150, 1e-9, 1., 1e17, 1e150}) {
    RealNetwork network({scale / 7, 0, -scale / 7},
                        {{1, 2, 0, kInf, scale / 3}, {2, 3, 0, 1e300, scale / 3}});
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
    EXPECT_NEAR(solver.real("objective") / (scale * scale * 2 / 21), 1, 1e-10);
  }
  // Each cost fits, but not their sum along the path.
  RealNetwork path({1}, {});
  for (std::int32_t node = 1; node <= 20; ++node) {
    path.b.push_back(node == 20 ? -1 : 0);
    path.add({node, node + 1, 0, 2, 9e17});
  }
  ASSERT_EQ(solver.solve(path), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(solver.info("objective"), "18000000000000000000");
  // The flow is far larger than the supplies.
  RealNetwork cycle({1e-9 / 3, -1e-9 / 3}, {{1, 2, 0, 1e12, -1}, {2, 1, 0, kInf, 0}});
  ASSERT_EQ(solver.solve(cycle), PDNET_OPTIMAL) << solver.message();
  EXPECT_EQ(solver.real("objective"), -1e12);
}

TEST(RealData, RefusesNanAndMisplacedInfinity) {
  const Solver solver;
  for (const double bad : {double{NAN}, -kInf}) {
    for (Reals RealNetwork::*array :
         {&RealNetwork::b, &RealNetwork::c, &RealNetwork::l, &RealNetwork::u}) {
      RealNetwork network({1, -1}, {{1, 2, 0, 1, 1}});
      (network.*array)[0] = array == &RealNetwork::l ? -bad : bad;
      EXPECT_EQ(solver.solve(network), PDNET_INVALID_ARGUMENT);
      EXPECT_TRUE(has(solver.message(), std::isnan(bad) ? "NaN" : "inf")) << solver.message();
    }
  }
}

struct Mode {
  const char* name;
  bool limits_supplies;
  bool limits_demands;

  [[nodiscard]] std::int64_t least(std::int64_t b) const {
    return b > 0 && limits_supplies ? 0 : b;
  }
  [[nodiscard]] std::int64_t most(std::int64_t b) const { return b < 0 && limits_demands ? 0 : b; }
};
constexpr std::array<Mode, 4> kModes{{{"exact", false, false},
                                      {"supply_limit", true, false},
                                      {"demand_limit", false, true},
                                      {"max_flow", true, true}}};

// Minus the amount delivered, then the cost; empty if the mode does not allow the flow.
using Score = std::optional<std::pair<std::int64_t, std::int64_t>>;

Integers shipped_by(const IntegerNetwork& network, const Integers& flow) {
  Integers shipped(network.nn(), 0);
  for (int arc = 0; arc < network.na(); ++arc) {
    shipped[network.tail[arc] - 1] += flow[arc];
    shipped[network.head[arc] - 1] -= flow[arc];
  }
  return shipped;
}

Score score_of(const IntegerNetwork& network, const Integers& flow, Mode mode) {
  const Integers shipped = shipped_by(network, flow);
  std::int64_t delivered = 0;
  for (int node = 0; node < network.nn(); ++node) {
    const std::int64_t b = network.b[node];
    if (shipped[node] < mode.least(b) || shipped[node] > mode.most(b)) return std::nullopt;
    if (b > 0) delivered += shipped[node];
  }
  return {{-delivered, std::inner_product(flow.begin(), flow.end(), network.c.begin(), 0L)}};
}

Score best_of_all_flows(const IntegerNetwork& network, Mode mode) {
  Score best;
  for (Integers flow = network.l;;) {
    const Score score = score_of(network, flow, mode);
    if (score && (!best || score < best)) best = score;
    int arc = 0;
    for (; arc < network.na() && ++flow[arc] > network.u[arc]; ++arc) flow[arc] = network.l[arc];
    if (arc == network.na()) return best;
  }
}

IntegerNetwork tiny_network(pdn::Random& random) {
  const auto node = [&] { return static_cast<std::int32_t>(random.between(1, 4)); };
  IntegerNetwork network(Integers(4), {});
  for (std::int64_t& supply : network.b) supply = random.between(-2, 2);
  for (int arc = 0; arc < 5; ++arc) {
    const std::int64_t lower = random.between(0, 2) == 0 ? random.between(-2, 1) : 0;
    network.add({node(), node(), lower, lower + random.between(1, 3), random.between(-3, 6)});
  }
  return network;
}

void expect_cut(const Solver& solver, const IntegerNetwork& network, Mode mode) {
  Integers inside(network.nn(), 0);
  for (const std::int32_t node : solver.cut()) inside[node - 1] = 1;
  std::int64_t own = 0;
  std::int64_t others = 0;
  std::int64_t capacity = 0;
  for (int node = 0; node < network.nn(); ++node) {
    own += inside[node] * mode.least(network.b[node]);
    others -= (1 - inside[node]) * mode.most(network.b[node]);
  }
  for (int arc = 0; arc < network.na(); ++arc) {
    const std::int64_t leaves = inside[network.tail[arc] - 1] - inside[network.head[arc] - 1];
    capacity += leaves * (leaves > 0 ? network.u[arc] : network.l[arc]);
  }
  EXPECT_EQ(solver.integer("cut_supply"), std::max(own, others));
  EXPECT_EQ(solver.integer("cut_capacity"), capacity);
  EXPECT_GT(std::max(own, others), capacity);
}

void expect_duals(const Solver& solver, const IntegerNetwork& network, Mode mode) {
  const Integers y = solver.duals(network.nn());
  for (int arc = 0; arc < network.na(); ++arc) {
    const std::int64_t reduced =
        network.c[arc] - y[network.tail[arc] - 1] + y[network.head[arc] - 1];
    EXPECT_EQ(network.flow[arc], reduced > 0   ? network.l[arc]
                                 : reduced < 0 ? network.u[arc]
                                               : network.flow[arc]);
  }
  if (mode.limits_supplies && mode.limits_demands) return;
  const Integers shipped = shipped_by(network, network.flow);
  for (int node = 0; node < network.nn(); ++node) {
    EXPECT_TRUE(y[node] <= 0 || shipped[node] == mode.least(network.b[node]));
    EXPECT_TRUE(y[node] >= 0 || shipped[node] == mode.most(network.b[node]));
  }
}

TEST(SupplyModes, AgreeWithTryingEveryFlow) {
  pdn::Random random(4);
  const Solver solver;
  std::array<int, 4> outcomes{};
  for (int i = 0; i < 4000 && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    const Mode mode = kModes[i % 4];
    solver.set("supply_mode", mode.name);
    solver.set("warm_start", i % 3 == 0 ? "1" : "0");
    IntegerNetwork network = tiny_network(random);
    const std::int32_t code = solver.solve(network);
    ++outcomes.at(code);
    Score score;
    if (code == PDNET_INFEASIBLE) expect_cut(solver, network, mode);
    if (code == PDNET_OPTIMAL) {
      score = {-solver.integer("delivered"), solver.integer("objective")};
      EXPECT_EQ(score, score_of(network, network.flow, mode));
      expect_duals(solver, network, mode);
    }
    EXPECT_EQ(score, best_of_all_flows(network, mode));
  }
  EXPECT_GT(std::min({outcomes[0], outcomes[1], outcomes[3]}), 400);
}

TEST(SupplyModes, TakeUnlimitedSupplies) {
  const Solver solver;
  IntegerNetwork network = triangle();
  network.b[0] = PDNET_INF;
  EXPECT_EQ(solver.solve(network), PDNET_OUT_OF_RANGE);
  solver.set("supply_mode", "supply_limit");
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_EQ(solver.info("objective"), "19");
  network.head[0] = 4;
  EXPECT_EQ(solver.solve(network), PDNET_INVALID_ARGUMENT);
  solver.set("supply_mode", "max_flow");
  RealNetwork path({kInf, 0, -kInf}, {{2, 3, 0, kInf, 1}, {1, 2, 0, 2.5, 1}});
  ASSERT_EQ(solver.solve(path), PDNET_OPTIMAL);
  EXPECT_EQ(solver.info("delivered"), "2.5");
  path.u[1] = kInf;
  ASSERT_EQ(solver.solve(path), PDNET_UNBOUNDED);
  EXPECT_EQ(solver.cycle(), (Numbers{2, 1}));
}

// Dividing the data by 3 and 7 divides the optimum by 21, which the bound must cover.
TEST(RealData, ErrorBoundHoldsOnEveryGrid) {
  pdn::Random random(5);
  const Solver solver;
  int optima = 0;
  for (int i = 0; i < 4000 && !HasFailure(); ++i) {
    SCOPED_TRACE(i);
    solver.set("supply_mode", kModes[i % 4].name);
    pdnet_setintparm(solver, "digits", random.between(3, 15));
    IntegerNetwork whole = tiny_network(random);
    const std::int32_t code = solver.solve(whole);
    const double cost = code == PDNET_OPTIMAL ? solver.real("objective") / 21 : 0;
    const auto over = [](std::int64_t value, double by) { return static_cast<double>(value) / by; };
    RealNetwork real({}, {});
    for (const std::int64_t supply : whole.b) real.b.push_back(over(supply, 3));
    for (int a = 0; a < whole.na(); ++a) {
      real.add({whole.tail[a], whole.head[a], over(whole.l[a], 3), over(whole.u[a], 3),
                over(whole.c[a], 7)});
    }
    ASSERT_EQ(solver.solve(real), code) << solver.message();
    if (code != PDNET_OPTIMAL) continue;
    EXPECT_NEAR(solver.real("objective"), cost, solver.real("objective_error") + 1e-15);
    ++optima;
  }
  EXPECT_GT(optima, 400);
}

}  // namespace
}  // namespace caller
