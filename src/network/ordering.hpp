#pragma once

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// The nodes in breadth-first order from the rim of each component, with the hubs last. Neighbours
// then lie close in memory, and few arcs leave any range of consecutive nodes.
Array<Node> order_for_locality(const Network& network, Team& team);

}  // namespace pdn
