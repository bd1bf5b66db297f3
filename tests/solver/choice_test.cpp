// The parts of the choice of method, and the pipeline around them.
#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <thread>

#include "methods/simplex/simplex.hpp"
#include "presolve/renumbering.hpp"
#include "solver/by_stretches.hpp"
#include "solver/dense_transport.hpp"
#include "solver/forecast.hpp"
#include "solver/pipeline.hpp"
#include "solver/race.hpp"
#include "solver/single_price.hpp"
#include "solver/speculation.hpp"
#include "support/small_networks.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

// Ships evenly until it has done its work.
class Steady final : public FlowMethod {
 public:
  Steady(const Network& network, const Context& context, Work needed, Work& done)
      : FlowMethod(network, context), needed_(needed), done_(done) {}
  [[nodiscard]] double share_left() const override {
    return 1 - static_cast<double>(work()) / static_cast<double>(needed_);
  }

 private:
  Verdict advance() override {
    budget_.spend(std::min(budget_.limit, needed_) - work());
    done_ = work();
    return work() == needed_ ? Verdict::kOptimal : Verdict::kUndecided;
  }
  void write(Outcome& /*outcome*/) override {}

  Work needed_;
  Work& done_;
};

struct Contest {
  Contest(std::array<Work, 2> needed, double alternative, int threads, Work head_start = 0)
      : test(Isa::kBaseline, threads) {
    const auto steady = [&](int i) -> MakeMethod {
      return [&, i](const Context& context) {
        return std::make_unique<Steady>(network, context, needed[i], done[i]);
      };
    };
    const std::array<Entrant, 2> entrants{
        {{"first", Method::kSimplex, steady(0)}, {"second", Method::kShortestPaths, steady(1)}}};
    verdict = race(network, entrants, {alternative, head_start}, test.context).verdict;
  }
  Network network = path_network(1000);
  TestContext test;
  std::array<Work, 2> done{};
  Verdict verdict;
};

TEST(Threads, ARaceGoesToTheFasterMethodAndDropsTheHopeless) {
  for (const int threads : {1, 2}) {
    const Contest close({20'000'000, 10'000'000}, 1e8, threads);
    EXPECT_EQ(close.verdict, Verdict::kOptimal);
    EXPECT_EQ(close.test.statistics.method, Method::kShortestPaths);
    EXPECT_LT(close.done[0], close.done[1] / 2);
    const Contest hopeless({2'000'000'000, 1'000'000'000}, 1e8, threads);
    EXPECT_EQ(hopeless.verdict, Verdict::kUndecided);
    EXPECT_LT(hopeless.done[0] + hopeless.done[1], 1'000'000);
  }
}

TEST(Threads, AHeadStartIsRunAloneAndKept) {
  const Contest quick({1'000'000, 100'000}, 1e8, 2, 2'000'000);
  EXPECT_EQ(quick.done, (std::array<Work, 2>{1'000'000, 0}));
  const Contest joined({3'000'000, 50'000'000}, 1e8, 2, 2'000'000);
  EXPECT_EQ(joined.test.statistics.method, Method::kSimplex);
  EXPECT_GT(joined.done[1], 0);
  EXPECT_LT(joined.done[1], 1'500'000);
}

TEST(Threads, TheFallbackStartsBesideAnEntrantInDoubt) {
  const Network network = path_network(1000);
  for (const int threads : {1, 2}) {
    for (const Work needed : {50'000'000, 140'000'000, 190'000'000}) {
      TestContext test(Isa::kBaseline, threads);
      Work done = 0;
      const auto make = [&](const Context& context) {
        return std::make_unique<Steady>(network, context, needed, done);
      };
      const std::array<Entrant, 1> entrants{{{"only", Method::kSimplex, make}}};
      bool has_started_early = false;
      const auto fallback = [&](bool is_early) {
        has_started_early = is_early;
        return Outcome{Verdict::kInfeasible, {}, {}};
      };
      const Outcome outcome =
          race(network, entrants, {.alternative = 1e8, .fallback = fallback}, test.context);
      EXPECT_EQ(outcome.verdict, needed < 150'000'000 ? Verdict::kOptimal : Verdict::kInfeasible);
      EXPECT_EQ(has_started_early, threads == 2 && needed > 100'000'000);
    }
  }
}

// The rows are the even nodes. Some pairs are missing, and some come twice.
Network dense_transport(Random& random, Flow most_mass, Cost most_cost) {
  const auto side = static_cast<Node>(random.between(20, 90));
  Network network;
  for (Node row = 0; row < side; ++row) {
    const Flow mass = random.between(1, most_mass);
    network.supply.insert(network.supply.end(), {mass, -mass});
    for (Node column = 0; column < side; ++column) {
      for (auto copies = random.between(int{row == column}, 2); copies > 0; --copies)
        add_arc(network, 2 * row, 2 * column + 1, mass, random.between(-most_cost, most_cost));
    }
  }
  return network;
}

TEST(DenseTransport, IsSolvedAsAMatrixUnlessAnArcDoesNotFit) {
  for (int seed = 0; seed < 24; ++seed) {
    TestContext test(Isa::kBaseline, 1);
    Random random(seed);
    const Network network = dense_transport(random, seed % 2 == 0 ? 1 : 1'000'000'000'000,
                                            seed % 3 == 0 ? 2 : Cost{1} << 40);
    EXPECT_EQ(optimum_fault(network, solve_as_matrix(network, test.context)), "") << seed;
    Network changed = network;
    if (seed % 4 == 1) changed.capacity.back() = 1;
    if (seed % 4 == 3) changed.cost.back() = kMaxCost / 1000;
    if (seed % 2 == 0) std::swap(changed.tail.back(), changed.head.back());
    EXPECT_FALSE(solve_as_matrix(changed, test.context).is_decided()) << seed;
  }
}

TEST(DenseTransport, WithoutAnOptimumIsLeftToTheOtherMethods) {
  for (int seed = 0; seed < 6; ++seed) {
    TestContext test(Isa::kBaseline, 1);
    Random random(seed);
    Network network = dense_transport(random, seed % 2 == 0 ? 1 : 1000, 1000);
    // Three rows can ship only to the first one's column.
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      if (network.tail[arc] < 6) network.head[arc] = 1;
    }
    EXPECT_FALSE(solve_as_matrix(network, test.context).is_decided());
    const Outcome outcome = optimise(network, {}, test.context);
    ASSERT_EQ(outcome.verdict, Verdict::kInfeasible);
    EXPECT_EQ(cut_fault(network, outcome.cut), "");
  }
}

void wait_for(const std::atomic<bool>& flag) {
  while (!flag) std::this_thread::yield();
}

TEST(Threads, ASpeculationEndsAsIfItsTwoJobsHadRunInTurn) {
  for (const bool first_wins : {false, true}) {
    for (const bool second_fails : {false, true}) {
      TestContext test(Isa::kBaseline, 2);
      std::atomic<bool> has_second_ended{false};
      const auto first = [&](const std::atomic<bool>& /*should_stop*/) {
        wait_for(has_second_ended);
        return first_wins;
      };
      const auto second = [&] {
        test.statistics.iterations =
            static_cast<int>(test.team.sum([](int part) { return 1 + part; }));
        has_second_ended = true;
        if (second_fails) throw Failure(Status::kIterationLimit, "too many");
        return Outcome{Verdict::kOptimal, {}, {}};
      };
      if (second_fails && !first_wins) {
        EXPECT_THROW(speculate(first, second, test.context), Failure);
      } else {
        EXPECT_EQ(speculate(first, second, test.context).has_value(), !first_wins);
      }
      EXPECT_EQ(test.statistics.iterations, first_wins ? 0 : 3);
      EXPECT_TRUE(test.team.can_lend());
    }
  }
}

TEST(Threads, ASpeculationStopsTheJobThatIsNoLongerNeeded) {
  TestContext test(Isa::kBaseline, 2);
  const auto endless = [&]() -> Outcome {
    for (;;) test.monitor.poll();
  };
  EXPECT_FALSE(speculate([](const auto& /*should_stop*/) { return true; }, endless, test.context));
  const Callbacks none;
  test.monitor = Monitor(none, 0, 0);
  const auto until_stopped = [](const std::atomic<bool>& should_stop) {
    wait_for(should_stop);
    return false;
  };
  EXPECT_THROW(speculate(until_stopped, endless, test.context), Failure);
}

// The arc rewards a return or charges for a bypass, and its bounds may bind.
TEST(SinglePrice, GivesTheOptimumOrLeavesItToOthers) {
  Random random(3);
  TestContext test(Isa::kBaseline, 1);
  int solved = 0;
  for (int round = 0; round < 1000; ++round) {
    Network network = random_network(random, 20, 80, 0, 0, 9);
    network.supply.assign(20, 0);
    network.supply[1] = -(network.supply[0] = random.between(-10, 40));
    network.supply[2] = -(network.supply[3] = round % 10 == 0 ? 1 : 0);
    const Cost cost = random.between(1, 5);
    round % 2 == 0 ? add_arc(network, 0, 1, random.between(1, 40), cost)
                   : add_arc(network, 1, 0, random.between(1, 40), -cost);
    const Outcome outcome = solve_as_maximum_flow(network, test.context);
    if (!outcome.is_decided()) continue;
    ASSERT_EQ(optimum_fault(network, outcome), "") << round;
    ++solved;
  }
  EXPECT_GT(solved, 200);
  EXPECT_LT(solved, 900);
}

TEST(Trend, ForetellsSteadyProgressAndDistrustsFadingProgress) {
  Trend steady(1);
  Trend fading(1);
  double fading_to_come = 0;
  for (int doubling = 0; doubling < 5; ++doubling) {
    const double work = 1 << doubling;
    EXPECT_NEAR(steady.extend(work, 1 - work / 100), 100 - work, 1e-9);
    fading_to_come = fading.extend(work, 0.9 - 0.02 * doubling);
  }
  EXPECT_GT(fading_to_come, 1000);
  EXPECT_EQ(Trend(1).extend(1, 1), HUGE_VAL);
}

TEST(Forecast, HasNoJumpFromOneUnitToTheNext) {
  Random random(1);
  Network network = random_network(random, 5000, 20'000, 1, 100, 50);
  network.supply.assign(5000, 0);
  double last = 0;
  for (Flow units = 1; units < 100; ++units) {
    network.supply[0] = units;
    network.supply[1] = -units;
    const double work = Forecast(network, 2).shortest_paths;
    EXPECT_GT(work, last);
    EXPECT_TRUE(units < 3 || work < 2.5 * last) << units;
    last = work;
  }
}

// Periods with a demand each, which a plant or the stock must meet.
Network plan_with_plant(Random& random, Node nodes, Node plant, Flow output) {
  Network plan;
  plan.supply.assign(nodes, 0);
  for (Node now = 0, before = kNone; now < nodes; ++now) {
    if (now == plant) continue;
    plan.supply[plant] -= plan.supply[now] = -random.between(0, before == kNone ? 0 : 20);
    add_arc(plan, plant, now, output, random.between(-50, 100));
    if (before != kNone) add_arc(plan, before, now, 500, 3);
    if (before != kNone) add_arc(plan, now, before, 30, 20);
    before = now;
  }
  return plan;
}

void shuffle_nodes(Random& random, Network& network) {
  Array<Node> order(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) {
    order[node] = node;
    std::swap(order[node], order[random.between(0, node)]);
  }
  Team team(1);
  Renumbering().order_nodes(network, order, team);
}

// With little output some stretches are infeasible by themselves.
TEST(Threads, StretchesLeadToTheOutcomeOfTheWhole) {
  constexpr Node kNodes = 20'481;
  Random random(4);
  for (const Node plant : {0, 2048, 11'000, kNodes - 1}) {
    for (const Flow output : {30, 12, 31}) {
      Network plan = plan_with_plant(random, kNodes, plant, output);
      const bool is_feasible = output != 31;
      // No one period's arcs are too few for this, but those of the two together are.
      for (const Node period : {4095, 4096}) {
        plan.supply[plant] += is_feasible ? 0 : 300;
        plan.supply[period] -= is_feasible ? 0 : 300;
      }
      TestContext test(widest_isa(), 1 + plant % 3);
      if (output != 30) shuffle_nodes(random, plan);
      const auto start = start_from_stretches(plan, Forecast(plan, 1), test.context);
      ASSERT_TRUE(start) << plant << " " << output;
      const Outcome outcome = make_simplex(plan, start.value_or(Solution{}), test.context)->solve();
      EXPECT_EQ(outcome.verdict, is_feasible ? Verdict::kOptimal : Verdict::kInfeasible);
      EXPECT_EQ(outcome_fault(plan, outcome), "") << plant << " " << output;
    }
  }
  const Network scattered = random_network(random, kNodes, 3 * kNodes, 1, 100, 50);
  TestContext test(widest_isa(), 1);
  EXPECT_FALSE(start_from_stretches(scattered, Forecast(scattered, 1), test.context));
  EXPECT_EQ(test.statistics.pivots, 0);
}

// Too many nodes for the simplex and too much supply for paths, unless they are taken apart.
Network tiles(Random& random, int count, Node nodes_each) {
  Network all;
  for (int i = 0; i < count; ++i) {
    const Network tile = random_network(random, nodes_each, 6 * nodes_each, 1, 1000, 1000);
    for (Arc arc = 0; arc < tile.arcs(); ++arc) {
      add_arc(all, all.nodes() + tile.tail[arc], all.nodes() + tile.head[arc], tile.capacity[arc],
              tile.cost[arc]);
    }
    all.supply.insert(all.supply.end(), tile.supply.begin(), tile.supply.end());
  }
  return all;
}

TEST(Threads, ComponentsAreSolvedApart) {
  Random random(2);
  for (const int count : {800, 12}) {
    Network network = tiles(random, count, 48'000 / count);
    TestContext test(widest_isa(), 2);
    bool is_split = false;
    const Callbacks callbacks{[&](const char* line) {
                                is_split |=
                                    std::string(line).find("components") != std::string::npos;
                              },
                              {}};
    test.monitor = Monitor(callbacks, HUGE_VAL, 1);
    EXPECT_EQ(optimum_fault(network, optimise(network, {}, test.context)), "");
    EXPECT_TRUE(is_split);
    ++network.supply.front();
    --network.supply.back();
    EXPECT_EQ(cut_fault(network, optimise(network, {}, test.context).cut), "");
  }
}

}  // namespace
}  // namespace pdn
