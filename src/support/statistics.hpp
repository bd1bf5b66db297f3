#pragma once

#include <cstdint>

namespace pdn {

// The method that did the bulk of a solve.
enum class Method { kUnset, kIpm, kClassic, kSimplex, kShortestPaths, kMaximumFlow, kSorting };

// What made the flow exact.
enum class StopRule { kUnset, kPrimalBasic, kMaximumFlow, kRepair, kSimplex };

// A solve adds to the counts and times, also when it ends early.
struct Statistics {
  Method method = Method::kUnset;
  StopRule stop_rule = StopRule::kUnset;
  std::int64_t threads = 1;
  bool warm_started = false;
  std::int64_t iterations = 0;
  std::int64_t cg_iterations = 0;
  std::int64_t last_cg_iterations = 0;     // of the last interior point iteration
  std::int64_t preconditioner_switch = 0;  // the first iteration past the diagonal; 0 for none
  std::int64_t pivots = 0;
  std::int64_t repair_paths = 0;  // augmenting paths
  std::int64_t repair_scans = 0;  // arcs that their searches looked at
  // Of the last iterate.
  double primal_objective = 0;
  double dual_objective = 0;
  double mu = 0;
  double seconds = 0;
  double presolve_seconds = 0;
  double step_seconds = 0;  // passes over the arcs
  double factor_seconds = 0;
  double cg_seconds = 0;
  double simplex_seconds = 0;
  double finish_seconds = 0;
  double verify_seconds = 0;
};

}  // namespace pdn
