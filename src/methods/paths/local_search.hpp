#pragma once

#include "methods/paths/frontier.hpp"
#include "methods/paths/residual_graph.hpp"
#include "network/pseudoflow.hpp"

namespace pdn {

// Dijkstra's algorithm from one unbalanced node to the nearest of the opposite sign, on the reduced
// costs. It moves the potentials of what it has scanned, so that the path costs nothing.
//
// A search ends where flow could cross the border of its region, and touches nothing beyond. So
// searches in separate regions can run side by side.
class alignas(kCacheLine) LocalSearch {
 public:
  // All that a search reads of a neighbour, in one place.
  struct Label {
    Cost potential;
    Cost distance;  // kUnreached between searches
    Node previous;
    ArcEnd end;  // at the previous node
    int excess_sign;
  };

  LocalSearch(ResidualGraph& graph, Array<Int128>& excess, Array<Label>& labels, Range region)
      : graph_(graph), excess_(excess), labels_(labels.data()), region_(region) {}

  // Returns whether it sent any flow before it had looked at about `most_scans` edges.
  bool augment_from(Node root, std::int64_t most_scans);

  // Work done, for the caller to collect.
  std::int64_t scans = 0;
  std::int64_t paths = 0;

 private:
  Node settle_next();
  bool scan(Node node);
  void reach(Node from, const ResidualGraph::Edge& edge, Cost distance);
  bool augment(Node root, Node target);
  void move_potentials();
  [[nodiscard]] bool is_target(Node node) const { return labels_[node].excess_sign == -direction_; }
  [[nodiscard]] int way() const {
    return direction_ > 0 ? ResidualGraph::kSend : ResidualGraph::kReceive;
  }

  ResidualGraph& graph_;
  Array<Int128>& excess_;
  Label* labels_;
  Range region_;
  Array<Node> reached_;
  Frontier frontier_;
  bool seeks_nearest_ = false;
  int direction_ = 1;  // the sign of the root's excess
};

}  // namespace pdn
