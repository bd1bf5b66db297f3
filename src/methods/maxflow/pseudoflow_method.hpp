#pragma once

// Maximum flow by Hochbaum's pseudoflow method (2008), from all excesses to all deficits, in the
// highest-label form of Chandran and Hochbaum (2009).
//
// The nodes form a forest in which only roots have an excess or a deficit. A tree with an excess is
// strong. It looks among its nodes of the lowest label for a residual edge to a node one label
// lower, hangs itself from that, and sends its excess to the new root. Where an edge on the way
// cannot take it all, the tree splits, and the rest stays there. Nodes without such an edge are
// relabelled. Unlike a push, the tree remembers the way, so later excess crosses a long network at
// little cost.
//
// Invariants: label[u] <= label[v] + 1 on every edge that can send from u to v; deficits have the
// label 0; and a child has its parent's label or the next.
//
// Cost: O(n^3) at worst for n nodes, and a few dozen passes over the edges as a rule. Much excess
// behind a distant bottleneck can take quadratic work, as it climbs label by label.

#include <span>

#include "methods/maxflow/flow_graph.hpp"

namespace pdn {

// Returns true when no excess can reach a deficit, and false if the budget is spent first. Either
// may then be at any node.
bool run_pseudoflow_method(FlowGraph& graph, std::span<Int128> excess, Budget& budget);

}  // namespace pdn
