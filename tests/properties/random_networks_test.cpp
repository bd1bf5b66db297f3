// PDNET_CASES sets the number of networks to try, and PDNET_FIRST_SEED where they begin.
#include "support/random_networks.hpp"

#include <gtest/gtest.h>

#include <iostream>
#include <map>
#include <thread>

#include "support/audit.hpp"
#include "support/environment.hpp"
#include "support/every_isa.hpp"
#include "support/team.hpp"

namespace caller {
namespace {

struct Method {
  const char* algorithm;
  const char* preconditioner;
};
constexpr std::array<Method, 10> kMethods{{{"auto", "auto"},
                                           {"simplex", "auto"},
                                           {"ipm", "auto"},
                                           {"ipm", "diagonal"},
                                           {"ipm", "tree"},
                                           {"ipm", "cholesky"},
                                           {"classic", "auto"},
                                           {"classic", "diagonal"},
                                           {"classic", "tree"},
                                           {"classic", "cholesky"}}};

// One random network and its right answer.
class Trial {
 public:
  // Without `simd`, each solve draws its own.
  explicit Trial(std::int64_t seed, const char* simd = nullptr)
      : seed_(seed),
        simd_(simd),
        dice_(seed),
        network_(random_network(dice_)),
        expected_(reference_verdict(network_)) {}

  void solve_cold(const Method& method) {
    choose(method);
    solve("cold");
  }

  void solve_warm(const Method& method) {
    choose(method);
    solver_.set("warm_start", "1");
    IntegerNetwork neighbour = perturbed(network_, dice_);
    const std::int32_t code = solver_.solve(neighbour);
    record("neighbour", neighbour, proof_fault(solver_, neighbour, code));
    solve("from a neighbour's optimum");
    solve("from its own optimum");
    const Integers flow = noise(network_.na());
    const Integers y = noise(network_.nn());
    const int parts = dice_.one_of({1, 2, 3});
    EXPECT_EQ(pdnet_setstart(solver_, network_.nn(), network_.na(),
                             parts == 1 ? nullptr : flow.data(), parts == 2 ? nullptr : y.data()),
              0);
    solve("from noise");
  }

  [[nodiscard]] const std::string& fault() const { return fault_; }
  [[nodiscard]] std::int32_t last_code() const { return last_code_; }

 private:
  void choose(const Method& method) {
    const char* simd = simd_ != nullptr ? simd_ : dice_.one_of({"baseline", "avx2", "auto"});
    solver_.set("algorithm", method.algorithm);
    solver_.set("preconditioner", method.preconditioner);
    solver_.set("simd", simd);
    // Far more than any of these networks needs: it turns an endless solve into a report.
    solver_.set("time_limit", "120");
    options_ = std::string("algorithm=") + method.algorithm +
               " preconditioner=" + method.preconditioner + " simd=" + simd;
  }

  void solve(const char* start) {
    network_.flow.assign(network_.na(), IntegerNetwork::kUnwritten);
    last_code_ = solver_.solve(network_);
    record(start, network_, answer_fault(solver_, network_, last_code_, expected_));
  }

  void record(const char* start, const IntegerNetwork& network, const std::string& fault) {
    if (fault.empty() || !fault_.empty()) return;
    fault_ = "seed " + std::to_string(seed_) + ", " + options_ + ", " + start + ": " + fault +
             "\n" + dimacs_text(network);
  }

  Integers noise(std::int64_t size) {
    const int bits = dice_.one_of({3, 20, 62});
    Integers values(size);
    for (std::int64_t& value : values) {
      value = dice_.up_to_bits(bits);
      if (dice_.percent(50)) value = -value;
      if (bits == 62 && dice_.percent(10)) value = dice_.one_of({INT64_MIN, INT64_MAX});
    }
    return values;
  }

  std::int64_t seed_;
  const char* simd_;
  Dice dice_;
  IntegerNetwork network_;
  Verdict expected_;
  Solver solver_;
  std::string options_;
  std::string fault_;
  std::int32_t last_code_ = 0;
};

const Method& method_for(std::int64_t seed) { return kMethods[seed % kMethods.size()]; }

// Every method solves each network cold, and they take turns at the warm starts.
TEST(RandomNetworks, EveryMethodAgreesWithTheReference) {
  constexpr int kMostReports = 5;
  const std::int64_t first = setting("PDNET_FIRST_SEED", 0);
  const std::int64_t cases = setting("PDNET_CASES", 2000);
  std::map<std::string, std::int64_t> outcomes;
  int reports = 0;
  for (std::int64_t seed = first; seed < first + cases && reports < kMostReports; ++seed) {
    Trial trial(seed);
    for (const Method& method : kMethods) trial.solve_cold(method);
    ++outcomes[pdnet_statusname(trial.last_code())];
    trial.solve_warm(method_for(seed));
    if (trial.fault().empty()) continue;
    ADD_FAILURE() << trial.fault();
    ++reports;
  }
  for (const auto& [name, count] : outcomes) std::cout << name << ": " << count << '\n';
  if (cases < 1000 || reports > 0) return;
  for (const char* name : {"optimal", "infeasible", "unbounded", "unbalanced"}) {
    EXPECT_GT(outcomes[name], 0) << name;
  }
  EXPECT_LT(outcomes["out_of_range"], cases / 10);
}

// Here the maximum flow that looks for a cut runs out of effort just as the last source empties.
TEST(RandomNetworks, AnUnfinishedMaximumFlowNamesNoCut) {
  Trial trial(851579);
  for (const Method& method : kMethods) trial.solve_cold(method);
  EXPECT_EQ(trial.fault(), "");
}

TEST(RandomNetworks, TheAuditNoticesWrongAnswers) {
  const Solver solver;
  IntegerNetwork network = triangle();
  ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
  EXPECT_EQ(answer_fault(solver, network, PDNET_OPTIMAL, reference_verdict(network)), "");
  EXPECT_NE(answer_fault(solver, network, PDNET_OPTIMAL, {PDNET_OPTIMAL, 18}), "");
  EXPECT_NE(answer_fault(solver, network, PDNET_OPTIMAL, {PDNET_UNBOUNDED}), "");
  EXPECT_NE(proof_fault(solver, network, PDNET_OUT_OF_RANGE), "");
  for (const Integers& flow : {Integers{2, 2, 3}, Integers{3, 2, 2}, Integers{4, 4, 1}}) {
    network.flow = flow;
    EXPECT_NE(proof_fault(solver, network, PDNET_OPTIMAL), "");
  }
}

using Vectors = pdn::EveryIsa;
PDNET_FOR_EVERY_ISA(Vectors);

TEST_P(Vectors, EveryMethodAgreesWithTheReference) {
  for (int seed = 0; seed < 100; ++seed) {
    Trial trial(seed, name_of(GetParam()));
    for (const Method& method : kMethods) trial.solve_cold(method);
    ASSERT_EQ(trial.fault(), "");
  }
  for (const char* algorithm : {"auto", "ipm", "simplex"}) {
    Dice dice(1);
    IntegerNetwork network = solvable_network(dice, 700, 5000);
    const Solver solver;
    solver.set("algorithm", algorithm);
    solver.set("simd", name_of(GetParam()));
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
    EXPECT_EQ(proof_fault(solver, network, PDNET_OPTIMAL), "");
  }
}

template <class Job>
void run_at_once(int threads, const Job& job) {
  std::vector<std::thread> running;
  running.reserve(threads);
  for (int thread = 0; thread < threads; ++thread) running.emplace_back(job, thread);
  for (std::thread& thread : running) thread.join();
}

TEST(Threads, ManyHandlesSolveAtOnce) {
  constexpr int kCasesEach = 40;
  run_at_once(8, [](int thread) {
    for (int seed = thread * kCasesEach; seed < (thread + 1) * kCasesEach; ++seed) {
      Trial trial(seed);
      trial.solve_warm(method_for(seed));
      ASSERT_EQ(trial.fault(), "");
    }
  });
}

// Too large for the reference solver, but the potentials are proof enough.
TEST(Threads, ThreadedSolvesAreRightAndRepeatable) {
  if (pdn::usable_threads(2) < 2) GTEST_SKIP() << "needs two cores";
  run_at_once(3, [](int thread) {
    Dice dice(thread);
    IntegerNetwork network = solvable_network(dice, 3000, 20000);
    const Solver solver;
    solver.set("algorithm", std::array{"auto", "ipm", "classic"}[thread]);
    solver.set("threads", "2");
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL) << solver.message();
    EXPECT_EQ(proof_fault(solver, network, PDNET_OPTIMAL), "");
    EXPECT_EQ(solver.integer("threads"), 2);
    const Integers first_flow = network.flow;
    ASSERT_EQ(solver.solve(network), PDNET_OPTIMAL);
    EXPECT_TRUE(network.flow == first_flow);
    solver.set("warm_start", "1");
    network = perturbed(network, dice);
    const std::int32_t code = solver.solve(network);
    EXPECT_EQ(proof_fault(solver, network, code), "");
  });
}

}  // namespace
}  // namespace caller
