#pragma once

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// Where the search of a component starts. Finding the rim takes a search of its own, and leaves the
// fewest arcs between one range of nodes and the next.
enum class Root { kAny, kOnRim };

// The nodes in breadth-first order, with the hubs last. Neighbours then lie close in memory.
Array<Node> order_for_locality(const Network& network, Root root, Team& team);

}  // namespace pdn
