#pragma once

// Maximum flow by two search trees (Boykov and Kolmogorov, 2004), from all excesses to all
// deficits.
//
// A forest grows from the excesses along edges that can send, and another from the deficits along
// edges that can receive. Where they touch there is an augmenting path. A node whose edge to its
// parent fills up, or a root that runs dry, is an orphan: it finds another parent in its forest or
// becomes free. The forests are kept from path to path, so a short path costs almost nothing. That
// suits the cuts of images, in which most nodes have an excess or a deficit of their own.
//
// The parts of the team first work each within its block of nodes, and their forests then grow
// together across the borders (Liu and Sun, 2010).
//
// Invariant: a node of a forest that is not active has no residual edge that leads out of it.
//
// Cost: no bound in the size of the graph, and long paths are slow. So it gives up after a
// few dozen passes over the edges, and sooner the fewer nodes are out of balance.

#include <optional>
#include <span>

#include "methods/maxflow/flow_graph.hpp"

namespace pdn {

// If it gets as far as a maximum flow, returns a positive number for just the nodes that an excess
// can reach. No excess changes its sign.
std::optional<Array<std::int8_t>> grow_search_trees(FlowGraph& graph, std::span<Flow> excess,
                                                    Team& team, Budget& budget);

}  // namespace pdn
