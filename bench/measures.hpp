#pragma once

#include <benchmark/benchmark.h>

#include <cmath>

#include "solvers.hpp"

namespace pdn::bench {

// A problem and the answer that every solver has to match.
struct Instance {
  OwnedProblem problem;
  std::string answer;  // empty until the first solve
  double best_peer_seconds = HUGE_VAL;
};

enum class Change { kCosts, kBounds, kSupplies };

// Each sets its own times, and throws std::runtime_error if two answers differ.

// Cold solves on one handle.
void measure_solve(benchmark::State& state, Instance& instance, const Settings& settings);
// Solves from the last optimum after one datum in a thousand has changed.
void measure_warm_start(benchmark::State& state, Instance& instance, Change change);
// Solves from random flows and potentials.
void measure_bad_start(benchmark::State& state, Instance& instance);
// The longest that a solve overruns time limits spread over its whole length.
void measure_time_limit(benchmark::State& state, Instance& instance);
#ifdef PDNET_HAS_LEMON
// Stops the solver after `most_seconds`, or once it has lost to the other one. The counter
// `stopped` then says that the time is a lower bound.
void measure_lemon(benchmark::State& state, Instance& instance, Lemon solver,
                   unsigned most_seconds);
#endif

}  // namespace pdn::bench
