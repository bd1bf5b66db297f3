#include "measures.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "support/random.hpp"

namespace pdn::bench {
namespace {

// A line of Linux's account of this process, in bytes; 0 on other systems.
double memory_figure(const std::string& name) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(name)) return 1024 * std::stod(line.substr(name.size()));
  }
  return 0;
}

// Returns the memory in use, from which the peak starts again.
double reset_peak_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  std::ofstream("/proc/self/clear_refs") << "5";
  return memory_figure("VmRSS:");
}

void agree(std::string& known, const Timing& timing) {
  if (known.empty()) known = timing.answer;
  if (known == timing.answer) return;
  throw std::runtime_error("the answers differ: " + timing.answer + " against " + known);
}

void add_counters(benchmark::State& state, const Pdnet& solver) {
  for (const char* name :
       {"iterations", "cg_iterations", "pivots", "repair_paths", "presolve_seconds", "step_seconds",
        "factor_seconds", "cg_seconds", "simplex_seconds", "finish_seconds", "verify_seconds"}) {
    // Google Benchmark's reports have a field "iterations" of their own.
    state.counters[name == std::string("iterations") ? "ipm_iterations" : name] =
        solver.statistic(name);
  }
}

Flow room_of(const OwnedProblem& problem, Arc arc) {
  return static_cast<Flow>(
      std::min<Int128>(Int128{problem.upper[arc]} - problem.lower[arc], kMaxFlow));
}

// Costs and ranges are drawn from half to one and a half times what they were. Supply moves along
// arcs that have room in the last flow, which keeps the problem feasible.
void perturb(OwnedProblem& problem, Array<Flow> flow, Change change, Random& random) {
  const int count = change == Change::kSupplies ? count_of(problem.supply) / 2 : count_of(flow);
  const auto wobble = [&](std::int64_t size) {
    return random.between(-(size + 1) / 2, (size + 1) / 2);
  };
  for (int i = 0; i <= count / 1000; ++i) {
    const auto arc = static_cast<Arc>(random.between(0, count_of(flow) - 1));
    if (change == Change::kCosts) {
      problem.cost[arc] += wobble(std::abs(problem.cost[arc]));
    } else if (change == Change::kSupplies) {
      const Flow most =
          std::min<Flow>(room_of(problem, arc) - (flow[arc] - problem.lower[arc]), 100);
      const Flow amount = random.between(std::min<Flow>(most, 1), most);
      flow[arc] += amount;
      problem.supply[problem.tail[arc] - 1] += amount;
      problem.supply[problem.head[arc] - 1] -= amount;
    } else if (problem.upper[arc] == kUnlimited) {
      problem.upper[arc] = flow[arc] + wobble(flow[arc] - problem.lower[arc]);
    } else {
      problem.upper[arc] += wobble(room_of(problem, arc));
    }
  }
}

}  // namespace

void measure_solve(benchmark::State& state, Instance& instance, const Settings& settings) {
  const double memory_before = reset_peak_memory();
  Pdnet solver(settings);
  while (state.KeepRunning()) {
    const Timing timing = solver.solve(instance.problem);
    state.SetIterationTime(timing.seconds);
    agree(instance.answer, timing);
  }
  const double arcs = std::max(1, count_of(instance.problem.tail));
  // The array that receives the flow is the caller's.
  const double bytes = (memory_figure("VmHWM:") - memory_before) / arcs - sizeof(Flow);
  state.counters["bytes_per_arc"] = std::max(bytes, 0.0);
  state.counters["threads_used"] = solver.statistic("threads");
  state.counters["nodes"] = count_of(instance.problem.supply);
  state.counters["arcs"] = count_of(instance.problem.tail);
  add_counters(state, solver);
  state.SetLabel(solver.text("method") + " " + instance.answer);
}

void measure_warm_start(benchmark::State& state, Instance& instance, Change change) {
  Random random(1);
  Pdnet warm(Settings{{"warm_start", "1"}});
  double warm_seconds = 0;
  double cold_seconds = 0;
  int infeasible = 0;
  while (state.KeepRunning()) {
    agree(instance.answer, warm.solve(instance.problem));
    OwnedProblem changed = instance.problem;
    perturb(changed, warm.flow(), change, random);
    Timing timing = warm.solve(changed);
    const Timing cold = Pdnet().solve(changed);
    agree(timing.answer, cold);
    state.SetIterationTime(timing.seconds);
    warm_seconds += timing.seconds;
    cold_seconds += cold.seconds;
    infeasible += timing.answer == "infeasible" ? 1 : 0;
  }
  state.counters["speedup"] = cold_seconds / warm_seconds;
  state.counters["infeasible"] = infeasible;
}

void measure_bad_start(benchmark::State& state, Instance& instance) {
  const OwnedProblem& problem = instance.problem;
  Random random(1);
  double bad_seconds = 0;
  double cold_seconds = 0;
  while (state.KeepRunning()) {
    Array<Flow> flow = problem.lower;
    for (Arc arc = 0; arc < count_of(flow); ++arc) {
      flow[arc] += random.between(0, std::min<Flow>(room_of(problem, arc), 1'000'000));
    }
    Array<Cost> potential(problem.supply.size());
    for (Cost& value : potential) value = random.between(-1'000'000, 1'000'000);
    Pdnet solver;
    solver.start_from(flow, potential);
    const Timing bad = solver.solve(problem);
    const Timing cold = Pdnet().solve(problem);
    agree(instance.answer, cold);
    agree(instance.answer, bad);
    state.SetIterationTime(bad.seconds);
    bad_seconds += bad.seconds;
    cold_seconds += cold.seconds;
  }
  state.counters["slowdown"] = bad_seconds / cold_seconds;
}

void measure_time_limit(benchmark::State& state, Instance& instance) {
  while (state.KeepRunning()) {
    const double whole = Pdnet().solve(instance.problem).seconds;
    double overrun = 0;
    for (const double share : {0.01, 0.1, 0.3, 0.5, 0.7, 0.9}) {
      const std::string limit = std::to_string(std::max(share * whole, 1e-6));
      Pdnet solver(Settings{{"time_limit", limit}});
      overrun = std::max(overrun, solver.solve(instance.problem).seconds - std::stod(limit));
    }
    state.SetIterationTime(overrun);
  }
}

#ifdef PDNET_HAS_LEMON
void measure_lemon(benchmark::State& state, Instance& instance, Lemon solver,
                   unsigned most_seconds) {
  if (instance.answer.empty()) instance.answer = Pdnet().solve(instance.problem).answer;
  while (state.KeepRunning()) {
    const auto limit = static_cast<unsigned>(
        std::min<double>(most_seconds, std::ceil(instance.best_peer_seconds) + 1));
    const std::optional<Timing> timing = time_lemon(solver, instance.problem, limit);
    state.SetIterationTime(timing ? timing->seconds : limit);
    state.counters["stopped"] = timing ? 0 : 1;
    if (!timing) continue;
    agree(instance.answer, *timing);
    instance.best_peer_seconds = std::min(instance.best_peer_seconds, timing->seconds);
  }
  state.SetLabel(instance.answer);
}
#endif

}  // namespace pdn::bench
