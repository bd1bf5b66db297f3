#pragma once

#include "network/problem.hpp"
#include "support/team.hpp"

namespace pdn {

struct FlowBounds {
  Array<Flow> lower;
  Array<Flow> upper;
};

// Bounds within those of a valid problem, one unit wider than some optimum needs. That changes
// neither the optimal cost nor the optimal potentials. Quadratic self-loops are fixed at their best
// flow.
//
// They also keep every marginal cost within kMaxCost. If that shuts the optimum out, or if the
// problem is unbounded, then the final check against the problem fails.
FlowBounds needed_bounds(const Problem& problem, Team& team);

// Whether a marginal cost passes kMaxCost at this flow or within a unit of it.
bool presses_cost_limit(const Problem& problem, Arc arc, Flow flow);

}  // namespace pdn
