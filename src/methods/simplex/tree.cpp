#include "methods/simplex/tree.hpp"

#include <cassert>
#include <utility>

namespace pdn {

BasisTree::BasisTree(Array<TreeNode> nodes, std::span<const Node> order)
    : nodes_(std::move(nodes)),
      next_(nodes_.size()),
      previous_(nodes_.size()),
      sides_(2 * nodes_.size()) {
  nodes_[root()] = {0, 0, kNone, 1, kNone, root()};
  link(root(), root());
  // Each node goes in as the first child of its parent, so the earliest child ends up last.
  for (const Node node : order) {
    nodes_[node].size = 1;
    link(node, next_[nodes_[node].parent]);
    link(nodes_[node].parent, node);
    nodes_[node].last = node;
  }
  for (int i = count_of(order) - 1; i >= 0; --i) {
    const TreeNode& child = nodes_[order[i]];
    nodes_[child.parent].size += child.size;
    nodes_[child.parent].last = child.last;
  }
}

// Flow runs from the apex down to `from`, over the entering arc, and up from `to`. Of the arcs
// that block it, the last in that order leaves.
BasisTree::Exchange BasisTree::pivot(const Entering& entering) {
  const TreeNode* nodes = nodes_.data();
  Node* const down = sides_.data();
  Node* const up = down + nodes_.size();
  int downs = 0;
  int ups = 0;
  Flow down_residual = entering.residual;
  Flow up_residual = INT64_MAX;
  int down_stem = 0;
  int up_stem = 0;
  for (Node from = entering.from, to = entering.to; from != to;) {
    if (nodes[from].size < nodes[to].size) {
      const Flow residual = nodes[from].residual_down;
      down[downs++] = from;
      down_stem = residual < down_residual ? downs : down_stem;
      down_residual = residual < down_residual ? residual : down_residual;
      from = nodes[from].parent;
    } else {
      const Flow residual = nodes[to].residual_up;
      up[ups++] = to;
      up_stem = residual <= up_residual ? ups : up_stem;
      up_residual = residual <= up_residual ? residual : up_residual;
      to = nodes[to].parent;
    }
  }
  const Side down_side(down, downs);
  const Side up_side(up, ups);
  const Flow amount = std::min(down_residual, up_residual);
  if (amount > 0) {
    push_up(down_side, -amount);
    push_up(up_side, amount);
  }
  const Flow residual = entering.residual - amount;
  const Flow residual_back = entering.residual_back + amount;
  if (up_residual <= down_residual) {
    const Node cut = up[up_stem - 1];
    const Exchange exchange{nodes[cut].up, cut,        nodes[cut].parent, nodes[cut].residual_down,
                            entering.to,   downs + ups};
    rehang(up_side, up_stem, down_side,
           {residual_back, residual, entering.from, 0, entering.way ^ 1, kNone});
    return exchange;
  }
  if (down_stem == 0)
    return {entering.way, entering.from, entering.to, residual_back, kNone, downs + ups};
  const Node cut = down[down_stem - 1];
  const Exchange exchange{nodes[cut].up ^ 1,      nodes[cut].parent, cut,
                          nodes[cut].residual_up, entering.from,     downs + ups};
  rehang(down_side, down_stem, up_side,
         {residual, residual_back, entering.to, 0, entering.way, kNone});
  return exchange;
}

void BasisTree::push_up(Side side, Flow amount) {
  for (const Node node : side) {
    nodes_[node].residual_up -= amount;
    nodes_[node].residual_down += amount;
    assert(nodes_[node].residual_up >= 0 && nodes_[node].residual_down >= 0);
  }
}

// Cuts the arc above the stem, which is the start of the losing side, turns the stem upside down
// and gives its first node the parent and arc of `top`.
void BasisTree::rehang(Side losing, int stem_length, Side gaining, TreeNode top) {
  const Side stem = losing.first(stem_length);
  const TreeNode cut = nodes_[stem.back()];
  for (const Node node : losing.subspan(stem_length)) nodes_[node].size -= cut.size;
  for (const Node node : gaining) nodes_[node].size += cut.size;

  const Node before = previous_[stem.back()];
  const Node after = next_[cut.last];
  const Node last = rethread(stem);
  link(before, after);
  replace_last(cut.parent, cut.last, before);
  link(last, next_[top.parent]);
  link(top.parent, stem.front());
  replace_last(top.parent, top.parent, last);

  top.size = cut.size;
  top.last = last;
  for (const Node node : stem) {
    assert(top.residual_up > 0);
    const TreeNode old = std::exchange(nodes_[node], top);
    top = {old.residual_down, old.residual_up, node, cut.size - old.size, old.up ^ 1, last};
  }
}

// The new preorder has each stem node's old subtree in turn, less that of the stem node before,
// which leaves a piece on either side. Returns its last node.
Node BasisTree::rethread(Side stem) {
  Node inner_last = nodes_[stem.front()].last;
  Node before_inner = previous_[stem.front()];
  Node after_inner = next_[inner_last];
  Node end = inner_last;
  for (const Node node : stem.subspan(1)) {
    const Node before = previous_[node];
    link(end, node);
    end = std::exchange(before_inner, before);
    if (nodes_[node].last == inner_last) continue;
    link(end, after_inner);
    end = inner_last = nodes_[node].last;
    after_inner = next_[end];
  }
  return end;
}

void BasisTree::replace_last(Node from, Node old_last, Node new_last) {
  for (Node node = from; node != kNone && nodes_[node].last == old_last;
       node = nodes_[node].parent) {
    nodes_[node].last = new_last;
  }
}

}  // namespace pdn
