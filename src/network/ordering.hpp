#pragma once

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// Neighbours lie far apart in memory, on a network too large for the cache.
bool is_scattered(const Network& network);

// The nodes in breadth-first order, or in their own if that is better, with the hubs last.
// Neighbours then lie close in memory, and few arcs leave any range of consecutive nodes.
Array<Node> order_for_locality(const Network& network, Team& team);

}  // namespace pdn
