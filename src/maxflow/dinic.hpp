#pragma once

#include <span>

#include "network/pseudoflow.hpp"
#include "support/effort.hpp"
#include "support/monitor.hpp"

namespace pdn {

// Sends as much excess to the deficits as the given arcs can carry (Dinic), or as the effort
// allows. Returns the nodes that are cut off from every deficit, if one of them holds excess.
Array<Node> route_maximum_flow(Pseudoflow& pseudoflow, std::span<const Arc> arcs, Effort& effort,
                               Monitor& monitor);

// Decides feasibility, starting from any flow within the bounds. The "optimum" is one for zero
// costs.
Outcome find_feasible_flow(const Network& network, Array<Flow> flow, Effort& effort,
                           Monitor& monitor);

}  // namespace pdn
