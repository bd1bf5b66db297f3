#pragma once

#include <span>
#include <vector>

#include "network/forest.hpp"
#include "support/array.hpp"
#include "support/team.hpp"

namespace pdn {

// The undirected, weighted graph of a set of arcs that is sorted by lower-numbered end. Parallel
// and opposite arcs make one edge, unless they are rare. Each part of the team has a range of
// nodes, and the edges whose lower end lies in it.
class EdgeGraph {
 public:
  EdgeGraph(const Endpoints& arcs, Team& team);

  // The weights must stay as they are for as long as they are used.
  void set_weights(std::span<const float> arc_weight, Team& team);

  [[nodiscard]] Node nodes() const { return parts_.back().nodes.end; }
  [[nodiscard]] int edges() const { return count_of(low); }
  [[nodiscard]] Range nodes_of(int part) const { return parts_[part].nodes; }
  [[nodiscard]] Range edges_of(int part) const { return parts_[part].edges; }

  Array<Node> low;
  Array<Node> high;
  std::span<const float> weight;

 private:
  struct Part {
    Range nodes;
    Range arcs;
    Range edges;
  };

  void divide(const Endpoints& arcs, const Team& team);
  int number_edges(const Endpoints& arcs, Range range, Array<int>& latest_edge_to);

  std::vector<Part> parts_;
  // Both empty if the edges are the arcs.
  Array<int> edge_of_arc_;  // counted from the first edge of the part
  Array<float> sums_;
};

}  // namespace pdn
