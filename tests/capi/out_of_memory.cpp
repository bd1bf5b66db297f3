// Makes memory run out at each allocation of a call in turn. It is a program of its own because it
// replaces operator new.
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <new>

#include "caller.hpp"

namespace {

constexpr std::int64_t kNever = std::int64_t{1} << 60;
std::atomic<std::int64_t> allocations_left{kNever};
std::atomic<long> live_blocks{0};

}  // namespace

[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  if (--allocations_left < 0) return nullptr;
  ++live_blocks;
  return std::malloc(size + 1);
}
[[gnu::noinline]] void* operator new(std::size_t size) {
  void* block = operator new(size, std::nothrow);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}
[[gnu::noinline]] void operator delete(void* block) noexcept {
  if (block != nullptr) --live_blocks;
  std::free(block);
}
[[gnu::noinline]] void operator delete(void* block, std::size_t /*size*/) noexcept {
  operator delete(block);
}

namespace caller {
namespace {

using Step = std::function<std::int32_t(const Solver&)>;

struct Scenario {
  const char* name;
  Step prepare;
  Step call;
  std::int32_t expected;
};

// A path of parallel arcs, large enough for threads if `nodes` is.
IntegerNetwork ladder(std::int32_t nodes) {
  IntegerNetwork network(Integers(nodes, 0), {});
  network.b.front() = 9;
  network.b.back() = -9;
  for (std::int32_t node = 1; node < nodes; ++node) {
    for (std::int64_t k = 0; k < 4; ++k) network.add({node, node + 1, 0, 3, 1 + (node + k) % 7});
  }
  return network;
}

// Every allocation at first, and then a growing stride, since a solve may make thousands.
bool survives(const Scenario& scenario) {
  for (long allowed = 0;; allowed += 1 + allowed / 256) {
    const long blocks_before = live_blocks;
    bool ran_out = false;
    bool is_sound = false;
    {
      const Solver solver;
      scenario.prepare(solver);
      allocations_left = allowed;
      const std::int32_t code = scenario.call(solver);
      ran_out = allocations_left.exchange(kNever) < 0;
      const bool is_reported = code == PDNET_OUT_OF_MEMORY && solver.message() == "out of memory";
      is_sound =
          code == scenario.expected || (is_reported && scenario.call(solver) == scenario.expected);
    }
    if (!is_sound || live_blocks != blocks_before) {
      std::printf("%s: %s after %ld allocations\n", scenario.name,
                  is_sound ? "a leak" : "a wrong code", allowed);
      return false;
    }
    if (ran_out) continue;
    std::printf("%s: %ld allocations\n", scenario.name, allowed);
    return allowed > 0;
  }
}

Step setting(const char* name, const char* value) {
  return [=](const Solver& solver) { return pdnet_setstrparm(solver, name, value); };
}

template <class T>
Step solving(Network<T> network) {
  return [network](const Solver& solver) mutable { return solver.solve(network); };
}

bool all_survive() {
  const Folder folder;
  const std::string problem = folder.write("p", "p min 2 1\nn 1 0.5\nn 2 -0.5\na 1 2 0 1 3\n");
  const std::string solution = folder.path("s");
  const Step read = [&](const Solver& solver) { return pdnet_readfile(solver, problem.c_str()); };
  const Step solve_file = [&](const Solver& solver) {
    read(solver);
    return pdnet_solvefile(solver);
  };
  const Step write = [&](const Solver& solver) {
    return pdnet_writesolution(solver, solution.c_str(), PDNET_WRITE_DUALS);
  };
  const Step check = [&](const Solver& s) { return pdnet_checksolution(s, solution.c_str()); };
  const Step plain = setting("algorithm", "auto");
  const Step cutting =
      [n = RealNetwork({0, 0, 0, 0}, {{1, 2, 0, 0.5, 0}, {2, 3, 0, 1. / 3, 0}, {3, 4, 0, 1, 0}})](
          const Solver& solver) mutable {
        return pdnet_maxflow_real(solver, n.nn(), n.na(), n.tail.data(), n.head.data(), n.u.data(),
                                  1, 4, n.flow.data());
      };
  const Step solve_shorter = [](const Solver& solver) {
    solver.set("warm_start", "1");
    return solving(ladder(36))(solver);
  };
  const std::vector<Scenario> scenarios{
      {"ipm", setting("algorithm", "ipm"), solving(ladder(40)), 0},
      {"classic", setting("algorithm", "classic"), solving(ladder(40)), 0},
      {"simplex", setting("algorithm", "simplex"), solving(ladder(40)), 0},
      {"threads", setting("threads", "2"), solving(ladder(4200)), 0},
      {"max_flow", setting("supply_mode", "max_flow"), solving(triangle()), 0},
      {"maxflow_real", plain, cutting, 0},
      {"changed arcs", solve_shorter, solving(ladder(40)), 0},
      {"real", plain, solving(RealNetwork({1. / 3, -1. / 3}, {{1, 2, 0, 1, 0.1}})), 0},
      {"cut", plain, solving(IntegerNetwork({2, -2}, {{1, 2, 0, 1, 1}})), PDNET_INFEASIBLE},
      {"cycle", plain, solving(IntegerNetwork({0}, {{1, 1, 0, PDNET_INF, -1}})), PDNET_UNBOUNDED},
      {"refusal", plain, setting("threads", "many"), PDNET_INVALID_ARGUMENT},
      {"read", plain, read, 0},
      {"write", solve_file, write, 0},
      {"check", read, check, 0}};
  bool holds = true;
  for (const Scenario& scenario : scenarios) holds = survives(scenario) && holds;
  return holds && folder.files() == 2;
}

}  // namespace
}  // namespace caller

int main() {
  allocations_left = 0;
  const bool refuses_handle = pdnet_create() == nullptr;
  allocations_left = kNever;
  try {
    return refuses_handle && caller::all_survive() ? EXIT_SUCCESS : EXIT_FAILURE;
  } catch (const std::exception& error) {
    std::puts(error.what());
    return EXIT_FAILURE;
  }
}
