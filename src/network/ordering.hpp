#pragma once

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// Neighbours lie far apart in memory, on a network too large for the cache.
bool is_scattered(const Network& network);

// The nodes in breadth-first order, or in their own if that is better, with the hubs last.
// Neighbours then lie close in memory, and few arcs leave any range of consecutive nodes.
Array<Node> order_for_locality(const Network& network, Team& team);

// The nodes from one end of a long network to the other, as if `hub` were not there, which comes
// last. Empty if more than `most_width` nodes lie at one distance from an end.
Array<Node> order_along_length(const Network& network, Node hub, int most_width, Team& team);

}  // namespace pdn
