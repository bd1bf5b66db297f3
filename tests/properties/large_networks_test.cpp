// Networks that are large enough for threads and for every choice of method. They are too large for
// the reference solver, but each answer comes with its proof. PDNET_LARGE_CASES sets the number of
// networks to try, and PDNET_FIRST_SEED where they begin.
#include <gtest/gtest.h>

#include <algorithm>
#include <ctime>
#include <iostream>
#include <map>

#include "families.hpp"
#include "support/audit.hpp"
#include "support/environment.hpp"
#include "support/generated_networks.hpp"
#include "support/random_networks.hpp"
#include "support/team.hpp"

namespace caller {
namespace {

constexpr int kSize = 15;
constexpr std::string_view kRandom = "random";

// Every family of the benchmarks and some random networks, mixed so that a few cases vary too.
std::vector<std::string_view> all_kinds() {
  std::vector<std::string_view> kinds(10, kRandom);
  for (const auto& set : pdn::bench::all_sets()) {
    for (const auto& family : set.families) kinds.push_back(family.name);
  }
  Dice dice(0);
  for (int i = 1; i < std::ssize(kinds); ++i) std::swap(kinds[i], kinds[dice.between(0, i)]);
  return kinds;
}

std::int64_t nanoseconds_on(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

// Whether the process used more processor time during the call than the calling thread did. The
// thread's interval encloses that of the process, so one thread alone gives false. On Windows a
// tick of these clocks is about as long as a call, so the call is repeated.
template <class Call>
bool another_thread_runs_during(const Call& call) {
  constexpr int kMostCalls = 20;
  const std::int64_t own_before = nanoseconds_on(CLOCK_THREAD_CPUTIME_ID);
  const std::int64_t all_before = nanoseconds_on(CLOCK_PROCESS_CPUTIME_ID);
  const auto own = [&] { return nanoseconds_on(CLOCK_THREAD_CPUTIME_ID) - own_before; };
  for (int calls = 0; calls < kMostCalls; ++calls) {
    call();
    const std::int64_t all = nanoseconds_on(CLOCK_PROCESS_CPUTIME_ID) - all_before;
    if (all > own()) return true;
  }
  return false;
}

// Moves a unit or a whole supply between two nodes, which often leaves no feasible flow.
IntegerNetwork strained(IntegerNetwork network, Dice& dice) {
  const auto largest = std::ranges::max_element(network.b);
  const std::int64_t amount = dice.percent(30) ? 1 : std::clamp<std::int64_t>(*largest, 1, 1 << 30);
  network.b[dice.between(0, network.nn() - 1)] += amount;
  network.b[dice.between(0, network.nn() - 1)] -= amount;
  return network;
}

// The outcome as text, once its proof has been checked.
std::string proved_outcome(const Solver& solver, IntegerNetwork& network, const char* step) {
  const std::int32_t code = solver.solve(network);
  EXPECT_EQ(proof_fault(solver, network, code), "") << step;
  return code == PDNET_OPTIMAL ? "optimal " + solver.info("objective") : pdnet_statusname(code);
}

Solver solver_with(const char* algorithm, const char* threads) {
  Solver solver;
  solver.set("algorithm", algorithm);
  solver.set("threads", threads);
  // Far more than any of these networks needs: it turns an endless solve into a report.
  solver.set("time_limit", "300");
  return solver;
}

using Tally = std::map<std::string, int>;

void try_network(IntegerNetwork network, Dice& dice, Tally& tally) {
  const Solver solver = solver_with("auto", "2");
  const std::string outcome = proved_outcome(solver, network, "cold");
  if (outcome == "out_of_range") return;
  ++tally["method " + solver.info("method")];
  tally["on two threads"] += static_cast<int>(solver.integer("threads") == 2);
  const char* algorithm = dice.one_of({"ipm", "simplex"});
  const std::string other =
      proved_outcome(solver_with(algorithm, dice.one_of({"1", "2"})), network, algorithm);
  EXPECT_TRUE(other == outcome || other == "out_of_range") << other << " against " << outcome;

  solver.set("warm_start", "1");
  IntegerNetwork changed = network;
  for (int round = dice.one_of({1, 10}); round > 0; --round) changed = perturbed(changed, dice);
  proved_outcome(solver, changed, "warm, after a few changes");
  tally["warm"] += static_cast<int>(solver.integer("warm_started"));
  solver.set("warm_start", dice.one_of({"0", "1"}));
  changed = strained(network, dice);
  tally["infeasible"] +=
      static_cast<int>(proved_outcome(solver, changed, "strained") == "infeasible");
}

TEST(LargeNetworks, EveryAnswerIsProved) {
  const std::vector<std::string_view> kinds = all_kinds();
  const std::int64_t first = setting("PDNET_FIRST_SEED", 0);
  const std::int64_t cases = setting("PDNET_LARGE_CASES", 2 * std::ssize(kinds));
  Tally tally;
  for (std::int64_t seed = first; seed < first + cases && !HasFailure(); ++seed) {
    const std::string_view kind = kinds[seed % kinds.size()];
    SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << kind);
    Dice dice(seed);
    const bool shuffles = seed / kinds.size() % 2 == 1;
    try_network(kind == kRandom ? large_random_network(dice)
                                : generated_network(kind, kSize, seed, shuffles),
                dice, tally);
  }
  for (const auto& [name, count] : tally) std::cout << name << ": " << count << '\n';
  if (cases < std::ssize(kinds) || HasFailure()) return;
  EXPECT_GT(tally["warm"], cases / 4);
  EXPECT_GT(tally["infeasible"], cases / 10);
  EXPECT_GT(tally["on two threads"], pdn::usable_threads(2) == 2 ? cases / 2 : -1);
}

TEST(LargeNetworks, QuadraticAnswersAndEvenTiesAreProved) {
  const std::vector<std::string_view> kinds = all_kinds();
  const std::int64_t first = setting("PDNET_FIRST_SEED", 0);
  const std::int64_t cases = setting("PDNET_LARGE_CASES", 2 * std::ssize(kinds)) / 4;
  std::int64_t optimal = 0;
  for (std::int64_t seed = first; seed < first + cases && !HasFailure(); ++seed) {
    const std::string_view kind = kinds[seed % kinds.size()];
    SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << kind);
    Dice dice(seed);
    IntegerNetwork network =
        kind == kRandom ? large_random_network(dice) : generated_network(kind, kSize, seed);
    const Solver solver = solver_with("auto", "2");
    solver.set("routes", "1");
    if (dice.percent(30)) {
      solver.set("ties", "even");
    } else {
      const int steepest = dice.one_of({3, 3, 1000});
      const int share = dice.one_of({2, 100, 100});
      for (std::int64_t arc = 0; arc < network.na(); ++arc) {
        network.q.push_back(dice.percent(share) ? dice.between(0, steepest) : 0);
      }
      if (dice.percent(20)) network = strained(network, dice);
    }
    if (proved_outcome(solver, network, "cold").starts_with("optimal")) {
      EXPECT_EQ(routes_fault(solver, network), "");
      ++optimal;
    }
  }
  // A refusal or a cut passes the audit too, and must not be all that it sees.
  EXPECT_GE(optimal, 2 * cases / 3);
}

// Rows and columns of an assignment, and regions of a grid, are searched side by side.
TEST(Threads, ASecondThreadRunsAndTheAnswerRepeats) {
  if (pdn::usable_threads(2) < 2) GTEST_SKIP() << "needs two cores";
  for (const auto& [algorithm, family] :
       {std::pair{"auto", "assignment"}, {"auto", "unwrap"}, {"ipm", "netgen_8"}}) {
    SCOPED_TRACE(family);
    IntegerNetwork network = generated_network(family, kSize + 1, 1);
    const Solver solver = solver_with(algorithm, "2");
    EXPECT_TRUE(another_thread_runs_during([&] { proved_outcome(solver, network, "first"); }));
    EXPECT_EQ(solver.integer("status"), PDNET_OPTIMAL);
    EXPECT_EQ(solver.integer("threads"), 2);
    const Integers first_flow = network.flow;
    proved_outcome(solver, network, "again");
    EXPECT_TRUE(network.flow == first_flow);
  }
}

}  // namespace
}  // namespace caller
