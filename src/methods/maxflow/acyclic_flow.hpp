#pragma once

// Takes the cycles out of a flow, by a depth-first search along the arcs that carry it (Sleator and
// Tarjan, 1983, without their dynamic trees). An arc back into the search's path closes a cycle,
// which loses its least flow; the search then backs up to the first arc that this has emptied.
//
// Cost: one pass over the arcs that carry flow, and the length of each cycle.

#include <span>

#include "methods/maxflow/flow_graph.hpp"
#include "network/problem.hpp"
#include "support/budget.hpp"
#include "support/team.hpp"

namespace pdn {

// The arcs that may carry flow, by their tails.
struct CarryingArcs {
  Array<Arc> arcs;
  Array<Range> places;  // of each node's, in `arcs`

  [[nodiscard]] std::span<const Arc> out_of(Node node) const {
    return {arcs.data() + places[node].begin, arcs.data() + places[node].end};
  }
};

// Leaves the balance of every node as it is. Each part of the team clears its own block of nodes,
// which leaves only what can be reached across a border.
void cancel_cycles(const Problem& problem, const CarryingArcs& carrying, std::span<Flow> flow,
                   Team& team, Budget& budget);

// The same, and returns all nodes, each after all to which it sends flow.
Array<Node> cancel_cycles_and_sort(const Problem& problem, const CarryingArcs& carrying,
                                   std::span<Flow> flow, Team& team, Budget& budget);

}  // namespace pdn
