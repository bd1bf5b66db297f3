#pragma once

#include <array>
#include <vector>

#include "methods/paths/residual_graph.hpp"
#include "network/flow_method.hpp"
#include "network/pseudoflow.hpp"
#include "support/radix_heap.hpp"

namespace pdn {

// Dijkstra's algorithm from all excesses and all deficits at once, which keeps its trees from one
// augmenting path to the next, as the maximum flow of Boykov and Kolmogorov (2004) does.
//
// Side 0 is the trees that grow from the excesses along the flow, and side 1 those that grow from
// the deficits against it. Other nodes are free. Each side has a clock: as it advances, the
// potentials of side 0 rise and those of side 1 fall. A free node joins a side when an edge from
// that side gets a reduced cost of zero. When an edge between the sides does, flow goes from root
// to root. What hangs below an edge that fills, or a root that balances, becomes free again.
//
// One node's balance follows from all the others'. So the largest hub, the ground, gives and takes
// any amount, and no tree need ever grow through it.
class SearchForest {
 public:
  SearchForest(ResidualGraph& graph, Pseudoflow& pseudoflow, Statistics& statistics);

  Verdict run(Budget& budget);
  [[nodiscard]] Array<Node> cut() const;
  // Into the pseudoflow. False if they do not fit kMaxPotential.
  bool write_potentials();

 private:
  static constexpr int kFree = 2;

  // An edge into a node from a member of a side.
  struct Link {
    Node member;
    ArcEnd end;  // from which flow would be sent
  };
  // The edge's reduced cost is zero when the side's clock reads `value` plus the node's height.
  // A tentative distance label. It goes stale when the member leaves or the edge fills, but stays a
  // lower bound.
  struct Label {
    Cost value;
    Link link;
    Cost cost;
  };
  struct Side {
    Array<Cost> height;   // of a member, at a clock of zero; kOutside for other nodes
    Array<Cost> to_beat;  // for a new label to matter; kOutside for members
    Array<Label> best;
    RadixHeap entries;  // free nodes, by the time of their best label
    Cost clock = 0;
    int roots = 0;
    Work work = 0;
  };
  struct TreeNode {
    Cost base;  // the potential; for a member, at a clock of zero
    int side;
    int hub;  // or kNone
    Link parent;
    Node first_child;
    Node next_sibling;
    Node previous_sibling;
  };
  // A hub keeps a heap of labels from each side, since finding the next best would take too long.
  using HubLabels = std::array<Array<Label>, 2>;

  void find_hubs();
  void join(int side, Node node);
  void schedule(int side, Node node);
  template <int S>
  void relax_edges(Node member);
  template <int S>
  void collect_labels(Node node);
  template <int S>
  void collect_hub_labels(Node node, bool from_scratch);
  template <int S>
  void replace_stale_label(Node node);
  [[nodiscard]] bool holds(int side, const Label& label) const;
  template <int S>
  bool is_due(Node node, Cost time);
  template <int S>
  void grow(Node node);
  void meet(Node node);
  void augment(std::array<Node, 2> ends, ArcEnd bridge);
  void send_to_root(int side, Node node, Flow amount);
  template <int S>
  void free_orphans();

  ResidualGraph& graph_;
  Pseudoflow& pseudoflow_;
  Statistics& statistics_;
  Array<TreeNode> nodes_;
  std::array<Side, 2> sides_;
  RadixHeap meetings_;  // members of side 1, by the sum of the clocks at their best label
  std::vector<HubLabels> hubs_;
  Array<Node> orphans_;
  Node ground_ = kNone;
  Cost latest_ = 0;  // the sum of the clocks up to which nothing overflows
  Work reported_ = 0;
  int growing_ = 0;
};

}  // namespace pdn
