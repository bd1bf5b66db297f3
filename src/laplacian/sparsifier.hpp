#pragma once

#include <span>

#include "laplacian/edge_graph.hpp"
#include "laplacian/elimination.hpp"
#include "support/disjoint_sets.hpp"

namespace pdn {

// Drops the edges whose ends are joined by a path of much heavier edges.
class Sparsifier {
 public:
  // Much heavier means about 2^octaves times. The nodes lie in `own` and `ghosts`.
  void drop_light_edges(Array<Edge>& edges, int octaves, Range own, Range ghosts);

 private:
  Array<int> by_weight_;
  Array<std::int16_t> is_kept_;
  DisjointSets clusters_;
};

// A weight that about `count` of the edges reach.
float weight_of_heaviest(const EdgeGraph& graph, double count);

}  // namespace pdn
