#include "solver/race.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <thread>

#include "methods/simplex/simplex.hpp"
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

// With the first need it is not judged, and with the last its forecast counts against it. With the
// second it has shipped enough to stay, but for the limit of 120 an arc.
TEST(Threads, ALongShotWinsOnlyIfItIsQuick) {
  const Network network = path_network(50'000);
  for (const int threads : {1, 2}) {
    for (const Work needed : {3'000'000, 7'000'000, 50'000'000}) {
      TestContext test(Isa::kBaseline, threads);
      Work done = 0;
      const auto make = [&](const Context& context) {
        return std::make_unique<Steady>(network, context, needed, done);
      };
      const std::array<Entrant, 1> entrants{
          {{"only", Method::kSimplex, make, 2e8, 3.5e6, Share::kSetUp, true}}};
      const auto fallback = [](bool /*is_early*/) { return Outcome{Verdict::kInfeasible, {}, {}}; };
      const Outcome outcome =
          race(network, entrants, {.alternative = 1e8, .fallback = fallback}, test.context);
      EXPECT_EQ(outcome.verdict, needed < 5'000'000 ? Verdict::kOptimal : Verdict::kInfeasible);
      EXPECT_LT(done, needed < 10'000'000 ? 7'000'000 : 5'000'000);
    }
  }
}

TEST(Threads, TheCheckOfFeasibilityGivesTheSameOutcomeWheneverItEnds) {
  Random random(2);
  Network network = random_network(random, 3000, 12'000, 1, 100, 50);
  for (const bool is_feasible : {true, false}) {
    for (Flow& supply : network.supply) supply *= is_feasible ? 1 : 3;
    for (const double alternative : {1e6, 1e9}) {
      for (int repeat = 0; repeat < 5; ++repeat) {
        TestContext test(Isa::kBaseline, 2);
        const auto make = [&](const Context& context) {
          return make_simplex(network, {}, context);
        };
        const std::array<Entrant, 1> entrants{{{"only", Method::kSimplex, make, 0, 5e5}}};
        FeasibilityCheck check(network, 1'000'000'000, test.context);
        const Outcome outcome = race(network, entrants, {alternative, 0, &check}, test.context);
        EXPECT_EQ(test.statistics.method == Method::kMaximumFlow, !is_feasible);
        EXPECT_EQ(test.statistics.pivots == 0, !is_feasible);
        if (!is_feasible || alternative > 1e6) {
          EXPECT_EQ(outcome_fault(network, outcome), "");
        }
      }
    }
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

}  // namespace
}  // namespace pdn
