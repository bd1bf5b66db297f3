#pragma once

// A start for matchings, by the rule of Karp and Sipser (1981). An excess or a deficit that has
// only one partner among its neighbours is served first, which costs no other anything; when there
// is none, the next node takes any. On sparse graphs that leaves few units for augmenting paths.
//
// Cost: two passes over the edges.

#include <span>

#include "methods/maxflow/flow_graph.hpp"

namespace pdn {

// Sends from excesses to deficits over single edges. No excess changes its sign.
void match_greedily(FlowGraph& graph, std::span<Flow> excess, Team& team, Budget& budget);

}  // namespace pdn
