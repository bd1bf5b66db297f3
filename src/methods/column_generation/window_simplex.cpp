#include "methods/column_generation/window_simplex.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace pdn {
namespace {

// The places of nodes that have none in the small tree, or none yet.
constexpr Node kUnseen = -1;
constexpr Node kOnPath = -2;
constexpr Node kKept = -3;
// Potentials that had wrapped around could make the pivots cycle, so the caller gets to look at
// them after this many for each node.
constexpr std::int64_t kMostPivotsPerNode = 64;

BasisLink turned_round(const BasisLink& link, Node parent) {
  return {link.residual_down, link.residual_up, Wrapping<Cost>{0} - link.rise, parent};
}

}  // namespace

WindowSimplex::WindowSimplex(std::span<BasisLink> basis, const Context& context)
    : basis_(basis),
      context_(context),
      budget_(context.monitor),
      place_(basis.size(), kUnseen),
      pivots_(context.isa) {}

bool WindowSimplex::optimise(std::span<const OpenArc> window) {
  seen_.clear();
  place_.back() = kKept;
  for (const OpenArc& arc : window) {
    keep(arc.tail);
    keep(arc.head);
  }
  BasisTree tree = contract();
  Team alone(1);
  pivots_.lay_out(count_of(window), alone, [&, way = 2 * tree.root()](int i) {
    const auto [tail, head, cost] = window[i];
    return Pivots<Cost>::Slot{place_[tail], place_[head], static_cast<Sum>(cost), way};
  });
  for (const Node node : seen_) place_[node] = kUnseen;
  context_.monitor.tick(std::ssize(window) + std::ssize(seen_));
  const std::int64_t before = context_.statistics.pivots;
  const bool is_optimal = pivot_all(tree);
  if (context_.statistics.pivots != before) expand(tree);
  return is_optimal;
}

// Walks up to a node that has been seen, which is then a fork.
void WindowSimplex::keep(Node node) {
  if (place_[node] == kKept) return;
  const auto first = std::ssize(seen_);
  Node top = node;
  for (; place_[top] == kUnseen; top = basis_[top].parent) {
    place_[top] = kOnPath;
    seen_.push_back(top);
  }
  std::reverse(seen_.begin() + first, seen_.end());
  place_[top] = place_[node] = kKept;
}

// A path has the number of the node below it, and all arcs of the window that of the root.
BasisTree WindowSimplex::contract() {
  kept_.clear();
  for (const Node node : seen_) {
    if (place_[node] != kKept) continue;
    place_[node] = count_of(kept_);
    kept_.push_back(node);
  }
  const Node root = place_.back() = count_of(kept_);
  kept_.push_back(count_of(basis_) - 1);
  Array<Sum>& potential = pivots_.potential;
  potential.resize(root + 1);
  potential[root] = 0;
  paths_.resize(root);
  steps_.resize(seen_.size());
  Array<TreeNode> nodes(root + 1);
  int end = 0;
  for (Node small = 0; small < root; ++small) {
    Path path{{end, end}, INT64_MAX, INT64_MAX, kNone};
    Sum rise = 0;
    Node node = kept_[small];
    do {
      const BasisLink& link = basis_[node];
      steps_[end++] = {link, node};
      path.residual_up = std::min(path.residual_up, link.residual_up);
      path.residual_down = std::min(path.residual_down, link.residual_down);
      rise += link.rise;
      node = link.parent;
    } while (place_[node] == kOnPath);
    path.steps.end = end;
    paths_[small] = path;
    potential[small] = potential[place_[node]] + rise;
    nodes[small] = {path.residual_up, path.residual_down, place_[node], 1, 2 * small, small};
  }
  Array<Node> order(root);
  std::iota(order.begin(), order.end(), 0);
  return {std::move(nodes), order};
}

bool WindowSimplex::pivot_all(BasisTree& tree) {
  for (std::int64_t left = kMostPivotsPerNode * count_of(kept_); left > 0; --left) {
    const int slot = pivots_.price(budget_).slot;
    if (slot == kNone) return true;
    const BasisTree::Exchange exchange = pivots_.pivot(tree, slot, kOpenCapacity, 0, budget_);
    assert(exchange.moved != kNone);
    if (const Node path = exchange.full >> 1; path != tree.root()) {
      paths_[path].full_from = exchange.full_from;
      pivots_.empty(slot);
    }
    ++context_.statistics.pivots;
  }
  return false;
}

void WindowSimplex::expand(const BasisTree& tree) {
  for (Node small = 0; small < tree.root(); ++small) {
    write_link_above(tree, small);
    if (paths_[small].full_from != kNone) break_path(small);
  }
}

// In the small tree, a node hangs from an arc that has entered, or from a path.
void WindowSimplex::write_link_above(const BasisTree& tree, Node small) {
  const TreeNode& above = tree[small];
  if (above.up >> 1 == tree.root()) {
    basis_[kept_[small]] = {above.residual_up, above.residual_down,
                            pivots_.potential[small] - pivots_.potential[above.parent],
                            kept_[above.parent]};
    return;
  }
  const Path& path = paths_[above.up >> 1];
  const bool is_reversed = above.up % 2 != 0;
  const Flow pushed_up = path.residual_up - (is_reversed ? above.residual_down : above.residual_up);
  if (is_reversed || pushed_up != 0) restore(path, pushed_up, is_reversed ? path.steps.end : kNone);
}

// A path that has left the small tree loses the last arc that blocks its flow, which keeps the
// basis strongly feasible.
void WindowSimplex::break_path(Node small) {
  const Path& path = paths_[small];
  if (path.full_from == small) {
    int cut = path.steps.end - 1;
    while (steps_[cut].link.residual_up != path.residual_up) --cut;
    restore(path, path.residual_up, cut);
  } else {
    int cut = path.steps.begin;
    while (steps_[cut].link.residual_down != path.residual_down) ++cut;
    restore(path, -path.residual_down, cut);
  }
}

// The steps before the cut now lead the other way, and the one at the cut is gone.
void WindowSimplex::restore(const Path& path, Flow pushed_up, int cut) {
  for (int i = path.steps.begin; i < path.steps.end; ++i) {
    auto [link, node] = steps_[i];
    link.residual_up -= pushed_up;
    link.residual_down += pushed_up;
    if (i < cut) basis_[link.parent] = turned_round(link, node);
    if (i > cut) basis_[node] = link;
  }
}

}  // namespace pdn
