#pragma once

#include <cstdint>

#include "network/network.hpp"
#include "support/isa.hpp"
#include "support/monitor.hpp"
#include "support/team.hpp"

namespace pdn {

// Work is counted, never timed. A unit is about the time it takes to price one arc.
struct SimplexOptions {
  Isa isa = Isa::kBaseline;
  std::int64_t work_limit = INT64_MAX;
  // Also give up as soon as the work so far foretells a total beyond the limit.
  bool gives_up_early = false;
  // Also give up if the supplies are shipped too slowly for the solve to end up a short one.
  bool must_keep_pace = false;
};

enum class SimplexEnd {
  kOptimal,
  kUnbalanced,  // no pivot is left, but some supply is not shipped: the network is infeasible
  kGaveUp,
  kOutOfRange,  // the imbalances add up beyond 63 bits, or the potentials pass kMaxPotential
};

struct SimplexOutcome {
  SimplexEnd end = SimplexEnd::kGaveUp;
  std::int64_t work = 0;
};

// The primal network simplex method on strongly feasible trees (Cunningham), with artificial arcs
// at a prohibitive cost. An empty solution is a cold start; any other is the guess from which the
// first basis is built. Whatever the outcome, the solution is left with flows within their bounds
// and potentials within kMaxPotential. Adds to `pivots`, also when the monitor ends the call. The
// team only helps to set up.
SimplexOutcome run_simplex(const Network& network, Solution& solution,
                           const SimplexOptions& options, Team& team, Monitor& monitor,
                           std::int64_t& pivots);

}  // namespace pdn
