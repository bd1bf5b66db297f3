#pragma once

#include "methods/laplacian/edge_graph.hpp"
#include "methods/laplacian/elimination.hpp"
#include "support/disjoint_sets.hpp"

namespace pdn {

// Drops the edges whose ends are joined by a path of edges about 2^octaves times heavier. The nodes
// lie in `own` and `ghosts`. The last two arguments are scratch space.
void drop_light_edges(Array<Edge>& edges, int octaves, Range own, Range ghosts,
                      Array<int>& by_weight, DisjointSets& clusters);

// A weight that about `count` of the edges reach.
float weight_of_heaviest(const EdgeGraph& graph, double count);

}  // namespace pdn
