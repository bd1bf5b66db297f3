// A caller whose OpenMP runtime binds its threads. Each case runs in a child process, which loads
// the runtime of GCC or of LLVM. The first binds the thread as it is loaded, and the second when
// it is first used.
#include <dlfcn.h>
#include <gtest/gtest.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <iostream>
#include <set>

#include "support/core_set.hpp"
#include "support/environment.hpp"
#include "support/random_networks.hpp"
#include "support/team.hpp"

namespace caller {
namespace {

constexpr const char* kGccRuntime = "libgomp.so.1";
constexpr const char* kLlvmRuntime = "libomp.so.5";
using Cores = std::set<int>;

Cores cores_of(pid_t thread) {
  cpu_set_t mask{};
  sched_getaffinity(thread, sizeof mask, &mask);
  Cores cores;
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &mask)) cores.insert(core);
  }
  return cores;
}

// As taskset does: leaves the thread the last `count` of its cores.
void narrow_to(int count) {
  const Cores cores = cores_of(0);
  cpu_set_t mask{};
  for (auto core = cores.rbegin(); count-- > 0; ++core) CPU_SET(*core, &mask);
  sched_setaffinity(0, sizeof mask, &mask);
}

void set_variable(const char* name, const std::string& value) {
  setenv(name, value.c_str(), 1);  // NOLINT(concurrency-mt-unsafe): the child has one thread
}

// Starts a child afresh, on two cores.
void prepare() {
  clearenv();  // NOLINT(concurrency-mt-unsafe)
  set_variable("OMP_PROC_BIND", "true");
  narrow_to(2);
}

// As a program does that has used OpenMP. Returns the library.
void* start(const char* runtime, int scope) {
  void* library = dlopen(runtime, RTLD_NOW | scope);
  reinterpret_cast<int (*)()>(dlsym(library, "omp_get_num_places"))();
  return library;
}

// Without its destructors, LLVM's runtime would leave this file behind.
[[noreturn]] void end_child(int code) {
  shm_unlink(("/__KMP_REGISTERED_LIB_" + std::to_string(getpid()) + "_" + std::to_string(getuid()))
                 .c_str());
  _exit(code);
}

void note_cores(void* seen, const char* /*line*/) {
  for (const auto& task : std::filesystem::directory_iterator("/proc/self/task")) {
    static_cast<Cores*>(seen)->merge(cores_of(std::stoi(task.path().filename())));
  }
}

// Ends the child with a line on the threads of a solve, and on the cores that they could use.
[[noreturn]] void solve_and_report(const char* threads) {
  Dice dice(1);
  IntegerNetwork network = solvable_network(dice, 100, 20000);
  const Solver solver;
  solver.set("threads", threads);
  solver.set("log_level", "1");
  Cores seen;
  pdnet_setlog(solver, note_cores, &seen);
  const Cores before = cores_of(0);
  const std::int32_t code = solver.solve(network);
  std::cerr << "caller on " << before.size() << (cores_of(0) == before ? "" : " but moved") << ", "
            << solver.integer("threads") << " threads on " << seen.size() << " cores\n";
  end_child(code);
}

class OpenMpDeathTest : public testing::TestWithParam<const char*> {
 protected:
  void SetUp() override {
    if (is_emulated()) GTEST_SKIP() << "the emulator has threads of its own";
    if (pdn::usable_threads(2) < 2) GTEST_SKIP() << "needs two cores";
    const pid_t child = fork();
    if (child == 0) end_child(dlopen(GetParam(), RTLD_NOW) == nullptr ? 1 : 0);
    int status = 1;
    waitpid(child, &status, 0);
    if (status != 0) GTEST_SKIP() << "needs " << GetParam();
  }
};

INSTANTIATE_TEST_SUITE_P(, OpenMpDeathTest, testing::Values(kGccRuntime, kLlvmRuntime),
                         [](const auto& runtime) { return runtime.index == 0 ? "gcc" : "llvm"; });

const testing::ExitedWithCode kSolved(PDNET_OPTIMAL);

TEST_P(OpenMpDeathTest, ABoundCallerGetsItsOtherCores) {
  const auto child = [](int scope, const char* threads) {
    prepare();
    start(GetParam(), scope);
    solve_and_report(threads);
  };
  EXPECT_EXIT(child(RTLD_GLOBAL, "2"), kSolved, "caller on 1, 2 threads on 2 cores");
  EXPECT_EXIT(child(RTLD_LOCAL, "0"), kSolved, "caller on 1, 2 threads on 2 cores");
}

TEST_P(OpenMpDeathTest, ARuntimeThatIsLoadedButUnusedDoesNotMoveTheCaller) {
  const auto child = [](int scope) {
    prepare();
    dlopen(GetParam(), RTLD_NOW | scope);
    solve_and_report("0");
  };
  EXPECT_EXIT(child(RTLD_GLOBAL), kSolved, "caller on [12], 2 threads on 2 cores");
  EXPECT_EXIT(child(RTLD_LOCAL), kSolved, "caller on [12], 2 threads on 2 cores");
}

// Started by a query of ours, it would count the program's first thread as bound, and never bind
// it.
TEST_P(OpenMpDeathTest, ARuntimeStillBindsTheCallerAfterASolve) {
  const auto child = [] {
    prepare();
    dlopen(GetParam(), RTLD_NOW);
    static_cast<void>(pdn::usable_threads(0));
    start(GetParam(), RTLD_LOCAL);
    solve_and_report("0");
  };
  EXPECT_EXIT(child(), kSolved, "caller on 1, 2 threads on 2 cores");
}

TEST_P(OpenMpDeathTest, ACallerThatTheRuntimeDoesNotKnowKeepsItsMask) {
  const auto child = [] {
    prepare();
    const pdn::CoreSet both = pdn::CoreSet::of_this_thread();
    start(GetParam(), RTLD_GLOBAL);
    std::thread([&both] {
      both.confine_this_thread();
      solve_and_report("0");
    }).join();
  };
  EXPECT_EXIT(child(), kSolved, "caller on 2, 2 threads on 2 cores");
}

TEST_P(OpenMpDeathTest, AMaskFromOutsideIsNeverWidened) {
  const auto masked_from_the_start = [](bool loads_runtime) {
    prepare();
    narrow_to(1);
    if (loads_runtime) start(GetParam(), RTLD_GLOBAL);
    solve_and_report("2");
  };
  EXPECT_EXIT(masked_from_the_start(true), kSolved, "caller on 1, 1 threads on 1 cores");
  EXPECT_EXIT(masked_from_the_start(false), kSolved, "caller on 1, 1 threads on 1 cores");
  const auto masked_later = [] {
    prepare();
    const Cores both = cores_of(0);
    set_variable("OMP_PLACES",
                 "{" + std::to_string(*both.begin()) + "," + std::to_string(*both.rbegin()) + "}");
    start(GetParam(), RTLD_GLOBAL);
    narrow_to(1);
    solve_and_report("2");
  };
  EXPECT_EXIT(masked_later(), kSolved, "caller on 1, 1 threads on 1 cores");
}

TEST_P(OpenMpDeathTest, InAParallelRegionOtherPlacesAreTakenOnlyOnRequest) {
  const auto child = [](std::string threads) {
    prepare();
    // What `#pragma omp parallel num_threads(2)` calls.
    using Parallel = void(void (*)(void*), void*, unsigned, unsigned);
    auto* parallel =
        reinterpret_cast<Parallel*>(dlsym(start(GetParam(), RTLD_LOCAL), "GOMP_parallel"));
    const auto region = [](void* text) {
      if (gettid() == getpid()) solve_and_report(static_cast<const char*>(text));
    };
    parallel(region, threads.data(), 2, 0);
  };
  EXPECT_EXIT(child("0"), kSolved, "caller on 1, 1 threads");
  EXPECT_EXIT(child("2"), kSolved, "caller on 1, 2 threads");
}

}  // namespace
}  // namespace caller
