#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "caller.hpp"
#include "support/random.hpp"

namespace caller {
namespace {

using Text = std::array<char, PDNET_TEXT_SIZE>;

// A feasible ring with chords.
IntegerNetwork ring(std::int32_t nodes, std::uint64_t seed) {
  pdn::Random random(seed);
  IntegerNetwork network(Integers(nodes, 0), {});
  for (std::int32_t node = 1; node <= nodes; ++node) {
    const std::int64_t amount = random.between(0, 9);
    network.b[node - 1] += amount;
    network.b[random.between(0, nodes - 1)] -= amount;
    network.add({node, node % nodes + 1, 0, PDNET_INF, 500});
    network.add(
        {node, static_cast<std::int32_t>(random.between(1, nodes)), 0, 20, random.between(1, 100)});
  }
  return network;
}

std::string described(decltype(pdnet_describeparm) describe, const char* name, const char* field) {
  Text text{};
  EXPECT_EQ(describe(Solver(), name, field, PDNET_TEXT_SIZE, text.data()), 0);
  return text.data();
}

TEST(Handle, ReturnsFlowDualsAndCost) {
  const Solver solver;
  IntegerNetwork network = triangle();
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_EQ(network.flow, (Integers{3, 3, 2}));
  EXPECT_EQ(solver.info("objective"), "19");
  EXPECT_EQ(solver.info("delivered"), "5");
  const Integers y = solver.duals(3);
  EXPECT_EQ(y[0] - y[2], 5);
  EXPECT_EQ(y[1] - y[2], 2);
  EXPECT_EQ(solver.message(), "");
}

TEST(Handle, NeverWrapsTheObjective) {
  const Solver solver;
  IntegerNetwork network({1LL << 40, -(1LL << 40)}, {{1, 2, 0, PDNET_INF, 1LL << 40}});
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  std::int64_t value = 1;
  EXPECT_EQ(pdnet_getintinfo(solver, "objective", &value), PDNET_OUT_OF_RANGE);
  EXPECT_EQ(value, 1);
  EXPECT_EQ(solver.info("objective"), "1208925819614629174706176");
  EXPECT_EQ(solver.real("objective"), 0x1p80);
}

TEST(Handle, SaysWhyThereIsNoOptimum) {
  const Solver solver;
  solver.set("index_base", "0");
  IntegerNetwork narrow({8, -8}, {{0, 1, 0, 5, 1}});
  ASSERT_EQ(solver.solve(narrow), PDNET_INFEASIBLE);
  EXPECT_EQ(solver.cut(), Numbers{0});
  EXPECT_EQ(solver.message(),
            "infeasible: node 0 must ship out 8, but the arcs to and from the other nodes allow "
            "only 5");
  IntegerNetwork loop({0, 0}, {{0, 1, 0, 1, 0}, {1, 1, 0, PDNET_INF, -2}});
  ASSERT_EQ(solver.solve(loop), PDNET_UNBOUNDED);
  EXPECT_EQ(solver.cycle(), Numbers{1});
  EXPECT_EQ(solver.info("cycle_cost"), "-2");
  narrow.b[1] = -11;
  ASSERT_EQ(solver.solve(narrow), PDNET_UNBALANCED);
  EXPECT_EQ(solver.info("imbalance"), "-3");
  EXPECT_TRUE(has(solver.message(), "demands exceed the supplies by 3"));
}

TEST(Handle, EarlierResultsNeverPassForCurrentOnes) {
  const Solver solver;
  Integers y(3);
  EXPECT_EQ(pdnet_getduals(solver, 3, y.data()), PDNET_NO_RESULT);
  for (const std::int32_t head : {1, 9}) {
    IntegerNetwork good = triangle();
    ASSERT_EQ(solver.solve(good), PDNET_OPTIMAL);
    IntegerNetwork bad = triangle();
    bad.head[2] = head;
    EXPECT_EQ(solver.solve(bad), head == 1 ? PDNET_INFEASIBLE : PDNET_INVALID_ARGUMENT);
    EXPECT_EQ(bad.flow, Integers(3, IntegerNetwork::kUnwritten));
    EXPECT_EQ(pdnet_getduals(solver, 3, y.data()), PDNET_NO_RESULT);
    EXPECT_EQ(pdnet_getflows(solver, 3, y.data()), PDNET_NO_RESULT);
    EXPECT_EQ(pdnet_getintinfo(solver, "objective", y.data()), PDNET_NO_RESULT);
  }
  EXPECT_EQ(pdnet_getintinfo(solver, "cut_nodes", y.data()), PDNET_NO_RESULT);
}

TEST(Parameters, RefuseWhatIsNotInTheirRange) {
  const Solver solver;
  solver.set("log_level", "2");
  for (const char* value : {"4", "-1", "1.5", "", "1x", "nan", "inf", "1e999999999999"}) {
    EXPECT_EQ(pdnet_setstrparm(solver, "log_level", value), PDNET_INVALID_ARGUMENT) << value;
  }
  EXPECT_EQ(pdnet_setstrparm(solver, "seed", "9223372036854775808"), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(pdnet_setdblparm(solver, "time_limit", NAN), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(pdnet_setintparm(solver, "algorithm", 1), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(solver.message(), "algorithm must be one of auto, ipm, classic, simplex, not 1");
  EXPECT_EQ(pdnet_setintparm(solver, "thr\033eads", 1), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(solver.message(), "there is no parameter 'thr\\x1beads'");
  std::int64_t level = 0;
  ASSERT_EQ(pdnet_getintparm(solver, "log_level", &level), 0);
  EXPECT_EQ(level, 2);
}

TEST(Parameters, TakeTheirDefaultsAndTheEndsOfTheirRanges) {
  const Solver solver;
  for (std::int32_t i = 0; const char* name = pdnet_parmname(i); ++i) {
    const std::string range = described(pdnet_describeparm, name, "range");
    for (const std::string& value :
         {range.substr(0, range.find_first_of(", ")), range.substr(range.rfind(' ') + 1),
          described(pdnet_describeparm, name, "default")}) {
      solver.set(name, value.c_str());
      Text text{};
      ASSERT_EQ(pdnet_getstrparm(solver, name, PDNET_TEXT_SIZE, text.data()), 0);
      EXPECT_EQ(text.data(), value) << name;
    }
  }
}

// On failure, the output has the table to paste into the page.
TEST(Reference, PageHasBothTables) {
  const std::string page = contents_of(PDNET_SOURCE_DIR "/docs/reference.md");
  std::string parameters = "| --- |\n";
  for (std::int32_t i = 0; const char* name = pdnet_parmname(i); ++i) {
    parameters += std::string("| `") + name + "` |";
    for (const char* field : {"type", "range", "default", "help"}) {
      parameters += ' ' + described(pdnet_describeparm, name, field) + " |";
    }
    parameters += "\n";
  }
  std::string statistics = "| --- |\n";
  for (std::int32_t i = 0; const char* name = pdnet_infoname(i); ++i) {
    const std::string choices = described(pdnet_describeinfo, name, "range");
    statistics += std::string("| `") + name + "` | " + described(pdnet_describeinfo, name, "type") +
                  " | " + described(pdnet_describeinfo, name, "help") +
                  (choices.empty() ? "" : " One of " + choices + ".") + " |\n";
  }
  EXPECT_TRUE(has(page + "\n", parameters + "\n")) << parameters;
  EXPECT_TRUE(has(page + "\n", statistics + "\n")) << statistics;
}

TEST(Callbacks, LogOnlyWhenAsked) {
  const Solver solver;
  int lines = 0;
  pdnet_setlog(
      solver, [](void* user, const char* /*line*/) { ++*static_cast<int*>(user); }, &lines);
  IntegerNetwork network = ring(50, 1);
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_EQ(lines, 0);
  solver.set("log_level", "1");
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_GT(lines, 0);
}

std::int32_t meddle_and_cancel(void* user, std::int64_t /*iterations*/, double /*seconds*/,
                               double /*gap*/) {
  const Solver& solver = *static_cast<Solver*>(user);
  IntegerNetwork network = triangle();
  EXPECT_EQ(solver.solve(network), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(pdnet_setintparm(solver, "seed", 1), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(pdnet_setprogress(solver, nullptr, nullptr), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(pdnet_getflows(solver, 3, network.flow.data()), PDNET_NO_RESULT);
  EXPECT_EQ(pdnet_getintparm(solver, "seed", network.flow.data()), 0);
  return 1;
}

TEST(Callbacks, MayCancelAndReadButNotChange) {
  Solver solver;
  IntegerNetwork small = triangle();
  ASSERT_EQ(solver.solve(small), PDNET_OPTIMAL);
  IntegerNetwork network = ring(500, 2);
  pdnet_setprogress(solver, meddle_and_cancel, &solver);
  EXPECT_EQ(solver.solve(network), PDNET_INTERRUPTED);
  EXPECT_EQ(solver.integer("status"), PDNET_INTERRUPTED);
  pdnet_setprogress(solver, nullptr, nullptr);
  solver.set("time_limit", "0");
  EXPECT_EQ(solver.solve(network), PDNET_TIME_LIMIT);
  solver.set("time_limit", "inf");
  EXPECT_EQ(solver.solve(network), PDNET_OPTIMAL);
}

// Any flow of 2 is optimal on these twin arcs, so the answer shows which start was used.
IntegerNetwork twins() { return {{2, -2}, {{1, 2, 0, 2, 1}, {1, 2, 0, 2, 1}}}; }

TEST(Start, LastOptimumOutlivesAFailedSolve) {
  for (const Integers& flow : {Integers{2, 0}, Integers{0, 2}}) {
    const Solver solver;
    IntegerNetwork network = twins();
    const Integers y{1, 0};
    ASSERT_EQ(pdnet_setstart(solver, 2, 2, flow.data(), y.data()), 0);
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
    EXPECT_EQ(network.flow, flow);
    solver.set("warm_start", "1");
    network.b = {5, -5};
    ASSERT_EQ(solver.solve(network), PDNET_INFEASIBLE);
    RealNetwork finer({2, -2}, {{1, 2, 0, 2.5, 1}, {1, 2, 0, 2.5, 1}});
    ASSERT_EQ(solver.solve(finer), PDNET_OPTIMAL);
    EXPECT_EQ(finer.flow, Reals(flow.begin(), flow.end()));
  }
}

TEST(Start, ServesOneSolveAndAnyValuesAreSafe) {
  const Solver solver;
  IntegerNetwork network = triangle();
  const Integers wild{INT64_MIN, INT64_MAX, -1};
  ASSERT_EQ(pdnet_setstart(solver, 3, 2, wild.data(), nullptr), 0);
  EXPECT_EQ(solver.solve(network), PDNET_INVALID_ARGUMENT);
  EXPECT_EQ(solver.solve(network), PDNET_OPTIMAL);
  const Reals huge{1e308, -1e308, 1e-308};
  for (const char* mode : {"exact", "supply_limit", "demand_limit", "max_flow"}) {
    solver.set("supply_mode", mode);
    ASSERT_EQ(pdnet_setstart(solver, 3, 3, wild.data(), wild.data()), 0);
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
    ASSERT_EQ(pdnet_setstart_real(solver, 3, 3, huge.data(), huge.data()), 0);
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
    EXPECT_EQ(solver.info("objective"), "19");
  }
  const double nan = NAN;
  EXPECT_EQ(pdnet_setstart_real(solver, 1, 0, nullptr, &nan), PDNET_INVALID_ARGUMENT);
}

TEST(Threads, SeparateHandlesGiveTheSameFlowsAtOnce) {
  constexpr int kThreads = 4;
  const auto flow_of = [](int seed) {
    IntegerNetwork network = ring(400, seed);
    EXPECT_EQ(Solver().solve(network), PDNET_OPTIMAL);
    return network.flow;
  };
  std::array<Integers, kThreads> flows;
  std::array<std::thread, kThreads> threads;
  for (int i = 0; i < kThreads; ++i) threads[i] = std::thread([&, i] { flows[i] = flow_of(i); });
  for (std::thread& thread : threads) thread.join();
  for (int i = 0; i < kThreads; ++i) EXPECT_EQ(flows[i], flow_of(i));
}

}  // namespace
}  // namespace caller
