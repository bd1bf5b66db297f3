#pragma once

#include "model/refinement.hpp"
#include "model/wide_problem.hpp"

namespace pdn {

// Given an optimum of the network: a cycle of unlimited arcs with a negative cost, in order, or
// nothing if the problem is bounded. A cycle through the hubs starts with the arc between them.
Array<Arc> find_unbounded_cycle(const WideProblem& problem, const WideSolution& optimum);

// Throws a Failure unless the flow is feasible and the potentials prove it optimal.
void require_optimal(const WideNetwork& network, const WideSolution& solution, Monitor& monitor);

}  // namespace pdn
