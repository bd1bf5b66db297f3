#pragma once

// Flow decomposition (Ford and Fulkerson, 1962). A walk follows arcs that carry flow, from a node
// that has some to send. It ends as a path at the first node that has some to receive, or closes a
// cycle. The route takes as much as it can, which empties an arc or settles a node. So there are no
// more routes than arcs and nodes together, and the time is that of writing them down.

#include "numbers/values.hpp"
#include "postsolve/changed_network.hpp"
#include "support/monitor.hpp"

namespace pdn {

// Route r begins at origin[r], and takes the steps from start[r] to before start[r + 1]. All count
// from 0. It is a cycle if it ends where it began, and visits no other node twice.
struct Routes {
  Array<Node> origin;
  Array<std::int64_t> start = {0};
  Values amount;
  Array<Arc> arcs;    // of each step; one with a negative flow is taken backwards
  Array<Node> nodes;  // that each step reaches
};

// The topology must be valid. The amounts on each arc add up to its flow exactly.
Routes split_into_routes(const Topology& topology, const Values& flow, Monitor& monitor);

}  // namespace pdn
