#pragma once

#include <cstdint>
#include <span>

#include "network/arc_end.hpp"
#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

// A node of the basis with the arc to its parent, whose flow is held as the residual capacity in
// either direction: a walk around a cycle reads nothing else.
struct TreeNode {
  Flow residual_up;
  Flow residual_down;
  Node parent;
  int size;   // of the subtree
  ArcEnd up;  // negative for an artificial arc, which joins a node to the root
  Node last;  // of the subtree, in preorder
};

// A spanning tree whose root is an extra node, the last. It is strongly feasible: every residual_up
// is positive. Pivots keep it so, which rules out cycling.
class BasisTree {
 public:
  // An arc outside the tree, in the direction in which its flow is to change.
  struct Entering {
    ArcEnd way;
    Node from;
    Node to;
    Flow residual;
    Flow residual_back;
  };
  // The arc that left the tree, or failed to enter it, in the direction in which it is full.
  struct Exchange {
    ArcEnd full;
    Node full_from;
    Node full_to;
    Flow capacity;
    Node moved;  // the top of the subtree that now hangs from the entering arc, or kNone
    int cycle_length;
  };

  // `order` lists the nodes but the root, parents first. Fills in `size` and `last`.
  BasisTree(Array<TreeNode> nodes, std::span<const Node> order);

  [[nodiscard]] Node root() const { return count_of(nodes_) - 1; }
  [[nodiscard]] const TreeNode& operator[](Node node) const { return nodes_[node]; }
  [[nodiscard]] Node next(Node node) const { return next_[node]; }

  // Starts to load what a pivot reads of a node.
  [[gnu::always_inline]] void fetch(Node node) const {
    __builtin_prefetch(nodes_.data() + node);
    __builtin_prefetch(next_.data() + node);
    __builtin_prefetch(previous_.data() + node);
  }

  Exchange pivot(const Entering& entering);

  // Raises the values in a subtree against all others, by changing whichever are fewer. Returns
  // how many it changed.
  template <class Value>
  int shift(Node top, Value amount, Value* values) const {
    const int inside = nodes_[top].size;
    const int outside = count_of(nodes_) - inside;
    const Node last = nodes_[top].last;
    if (inside <= outside) return add_along(top, last, inside, amount, values);
    return add_along(next_[last], previous_[top], outside, Value{0} - amount, values);
  }

 private:
  // One side of a cycle, from an end of the entering arc up to, but without, the apex.
  using Side = std::span<const Node>;

  // From both ends at once, since each step has to wait for a load.
  template <class Value>
  int add_along(Node first, Node last, int count, Value amount, Value* values) const {
    const Node* next = next_.data();
    const Node* previous = previous_.data();
    for (int pairs = count / 2; pairs > 0; --pairs) {
      values[first] += amount;
      values[last] += amount;
      first = next[first];
      last = previous[last];
    }
    values[first] += count % 2 == 1 ? amount : 0;
    return count;
  }

  void link(Node first, Node second) {
    next_[first] = second;
    previous_[second] = first;
  }
  void push_up(Side side, Flow amount);
  void rehang(Side losing, int stem_length, Side gaining, TreeNode top);
  Node rethread(Side stem);
  void replace_last(Node from, Node old_last, Node new_last);

  Array<TreeNode> nodes_;
  // The preorder, as a ring.
  Array<Node> next_;
  Array<Node> previous_;
  Array<Node> sides_;  // space for both sides of a cycle
};

}  // namespace pdn
