#include "methods/maxflow/pseudoflow_method.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace pdn {
namespace {

using Edge = FlowGraph::Edge;

class StrongTrees {
 public:
  StrongTrees(FlowGraph& graph, std::span<Int128> excess, Budget& budget)
      : graph_(graph),
        edges_(graph.data()),
        excess_(excess),
        budget_(budget),
        unreachable_(graph.nodes()),
        label_(graph.nodes()),
        nodes_(graph.nodes()),
        levels_(graph.nodes() + 1, Level{0, kNone, kNone}) {}

  bool run() {
    label_by_distance();
    while (highest_ >= 0 && !budget_.is_spent()) {
      Level& level = levels_[highest_];
      const Node root = level.first_root;
      if (root == kNone) {
        --highest_;
        continue;
      }
      level.first_root = nodes_[root].next;
      // With no node on the label below, no path leads down from here: a gap.
      if (highest_ > 0 && levels_[highest_ - 1].population == 0) {
        strand(root);
      } else {
        serve(root);
      }
      budget_.spend(std::exchange(work_, 0));
    }
    return highest_ < 0;
  }

 private:
  struct TreeNode {
    Node parent;
    int up;  // the edge to the parent
    // The children form a ring, in which those with this node's label come first.
    Node child;
    Node next;  // for a strong root, the next one with its label
    Node previous;
    int current;  // the edges before it need no second look until the node is relabelled
  };
  struct Level {
    int population;
    Node first_root;
    Node last_root;
  };

  void label_by_distance() {
    Array<Node> queue;
    queue.reserve(graph_.nodes());
    for (Node node = 0; node < graph_.nodes(); ++node) {
      nodes_[node] = {kNone, kNone, kNone, kNone, kNone, graph_.edges_of(node).begin};
      label_[node] = excess_[node] < 0 ? 0 : unreachable_;
      if (excess_[node] < 0) queue.push_back(node);
    }
    for (int next = 0; next < count_of(queue); ++next) {
      const Node node = queue[next];
      ++levels_[label_[node]].population;
      if (excess_[node] > 0) enlist(node);
      const Range range = graph_.edges_of(node);
      for (const Edge& edge : std::span(edges_ + range.begin, range.size())) {
        if (!edge.can_receive() || label_[edge.neighbour()] != unreachable_) continue;
        label_[edge.neighbour()] = label_[node] + 1;
        queue.push_back(edge.neighbour());
      }
      budget_.spend(kWorkPerNode + Work{kWorkPerEdge} * range.size());
    }
  }

  void enlist(Node root) {
    Level& level = levels_[label_[root]];
    nodes_[root].next = kNone;
    (level.first_root == kNone ? level.first_root : nodes_[level.last_root].next) = root;
    level.last_root = root;
    highest_ = std::max(highest_, label_[root]);
  }

  // Searches the top of the tree depth first, and relabels each node after its children.
  void serve(Node root) {
    const int label = label_[root];
    for (Node node = root;;) {
      if (const int edge = find_way_down(node); edge != kNone) {
        hang_from(node, edge);
        return send_up(root);
      }
      while (nodes_[node].child == kNone || label_[nodes_[node].child] != label) {
        relabel(node, label + 1);
        nodes_[node].current = graph_.edges_of(node).begin;
        if (node == root) return label + 1 < unreachable_ ? enlist(root) : void();
        nodes_[nodes_[node].parent].child = nodes_[node].next;
        node = nodes_[node].parent;
      }
      node = nodes_[node].child;
    }
  }

  int find_way_down(Node node) {
    const int lower = label_[node] - 1;
    const int end = graph_.edges_of(node).end;
    int edge = nodes_[node].current;
    while (edge < end && !(edges_[edge].can_send() && label_[edges_[edge].neighbour()] == lower))
      ++edge;
    work_ += kWorkPerNode + Work{kWorkPerEdge} * (edge - std::exchange(nodes_[node].current, edge));
    return edge < end ? edge : kNone;
  }

  void relabel(Node node, int label) {
    --levels_[label_[node]].population;
    ++levels_[label].population;
    label_[node] = label;
  }

  // Turns the path from the node to its root round, so that the edge leads to its new parent.
  void hang_from(Node node, int edge) {
    while (nodes_[node].parent != kNone) {
      const TreeNode old = nodes_[node];
      detach(node);
      attach(node, edge);
      node = old.parent;
      edge = edges_[old.up].twin();
    }
    attach(node, edge);
  }

  void send_up(Node node) {
    bool was_strong = false;
    for (Node parent; (parent = nodes_[node].parent) != kNone; node = parent) {
      Edge& edge = edges_[nodes_[node].up];
      const auto amount = static_cast<Flow>(std::min<Int128>(excess_[node], edge.residual()));
      work_ += kWorkPerNode;
      if ((excess_[node] -= amount) > 0) {
        detach(node);
        enlist(node);
      }
      if (amount == 0) return;
      graph_.send(edge, amount);
      was_strong = excess_[parent] > 0;
      excess_[parent] += amount;
    }
    if (!was_strong && excess_[node] > 0) enlist(node);
  }

  void attach(Node node, int edge) {
    TreeNode& own = nodes_[node];
    own.parent = edges_[edge].neighbour();
    own.up = edge;
    assert(label_[node] == label_[own.parent] || label_[node] == label_[own.parent] + 1);
    Node& first = nodes_[own.parent].child;
    if (first == kNone) {
      first = own.next = own.previous = node;
      return;
    }
    own.next = first;
    own.previous = std::exchange(nodes_[first].previous, node);
    nodes_[own.previous].next = node;
    if (label_[node] == label_[own.parent]) first = node;
  }

  void detach(Node node) {
    TreeNode& own = nodes_[node];
    Node& first = nodes_[std::exchange(own.parent, kNone)].child;
    if (first == node) first = own.next == node ? kNone : own.next;
    nodes_[own.previous].next = own.next;
    nodes_[own.next].previous = own.previous;
  }

  // Takes the tree apart, as none of its nodes is looked at again.
  void strand(Node node) {
    while (node != kNone) {
      const Node parent = nodes_[node].parent;
      if (nodes_[node].child != kNone) {
        node = nodes_[node].child;
        continue;
      }
      relabel(node, unreachable_);
      work_ += kWorkPerNode;
      if (parent != kNone) detach(node);
      node = parent;
    }
  }

  FlowGraph& graph_;
  Edge* edges_;
  std::span<Int128> excess_;
  Budget& budget_;
  int unreachable_;  // the label of a node that can reach no deficit
  Array<int> label_;
  Array<TreeNode> nodes_;
  Array<Level> levels_;  // by label
  int highest_ = 0;      // no strong root has a higher label
  Work work_ = 0;
};

}  // namespace

bool run_pseudoflow_method(FlowGraph& graph, std::span<Int128> excess, Budget& budget) {
  return StrongTrees(graph, excess, budget).run();
}

}  // namespace pdn
