#include "methods/column_generation/window_simplex.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <numeric>

#include "methods/simplex/simplex.hpp"

namespace pdn {
namespace {

// The places of nodes that have none in the small tree, or none yet.
constexpr Node kUnseen = -1;
constexpr Node kOnPath = -2;
constexpr Node kKept = -3;
// The measured time of each step, in arcs priced.
constexpr int kWorkPerPivot = 100;
constexpr int kWorkPerCycleNode = 6;
constexpr int kWorkPerShiftedNode = 2;
// A search prices this share of the usual work on the tree, which is an average over about so many
// pivots.
constexpr double kPricingShare = 0.35;
constexpr double kPivotsRemembered = 128;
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
      search_(dispatch(context.isa, []<Isa kIsa>() { return &find_entering_slot<kIsa, Cost>; })),
      place_(basis.size(), kUnseen) {}

bool WindowSimplex::optimise(std::span<const OpenArc> window) {
  seen_.clear();
  place_.back() = kKept;
  for (const OpenArc& arc : window) {
    keep(arc.tail);
    keep(arc.head);
  }
  BasisTree tree = contract();
  lay_out(window);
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

// An arc of the small tree has the number of the node below it.
BasisTree WindowSimplex::contract() {
  kept_.clear();
  for (const Node node : seen_) {
    if (place_[node] != kKept) continue;
    place_[node] = count_of(kept_);
    kept_.push_back(node);
  }
  const Node root = place_.back() = count_of(kept_);
  kept_.push_back(count_of(basis_) - 1);
  potential_.resize(root + 1);
  potential_[root] = 0;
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
    potential_[small] = potential_[place_[node]] + rise;
    nodes[small] = {path.residual_up, path.residual_down, place_[node], 1, small, small};
  }
  Array<Node> order(root);
  std::iota(order.begin(), order.end(), 0);
  return {std::move(nodes), order};
}

// Neighbours compete for the same pivot, so they are dealt out to slots far apart. Spare slots hold
// a loop of no cost.
void WindowSimplex::lay_out(std::span<const OpenArc> window) {
  const std::size_t hands = static_cast<std::size_t>(std::sqrt(window.size()) / 4) | 1;
  const std::size_t length = (window.size() / (hands * kPricingLanes) + 1) * kPricingLanes;
  from_.resize(hands * length);
  to_.resize(from_.size());
  cost_.resize(from_.size());
  for (std::size_t hand = 0, slot = 0; hand < hands; ++hand) {
    for (std::size_t i = hand; i < from_.size(); i += hands, ++slot) {
      const bool is_spare = i >= window.size();
      from_[slot] = is_spare ? 0 : place_[window[i].tail];
      to_[slot] = is_spare ? 0 : place_[window[i].head];
      cost_[slot] = is_spare ? 0 : window[i].cost;
    }
  }
}

bool WindowSimplex::pivot_all(BasisTree& tree) {
  const int slots = count_of(from_);
  std::array<std::int32_t, kPricingLanes> best{};
  const PricingView<Cost> view{from_.data(),      to_.data(), cost_.data(),
                               potential_.data(), slots,      best.data()};
  const double least = least_block(slots, count_of(kept_));
  int cursor = 0;
  for (std::int64_t left = kMostPivotsPerNode * count_of(kept_); left > 0; --left) {
    const double block = std::min<double>(least + kPricingShare * usual_tree_work_, slots - 1);
    const auto [slot, scanned] =
        search_(view, cursor, (static_cast<int>(block) / kPricingLanes + 1) * kPricingLanes);
    if (slot == kNone) return true;
    const Node from = from_[slot];
    const Sum reduced = cost_[slot] - potential_[from] + potential_[to_[slot]];
    const BasisTree::Exchange exchange = tree.pivot({kNone, from, to_[slot], kOpenCapacity, 0});
    assert(exchange.moved != kNone);
    if (exchange.leaving != kNone) paths_[exchange.leaving].full_from = exchange.full_from;
    const int shifted = tree.shift(
        exchange.moved, exchange.moved == from ? reduced : Sum{0} - reduced, potential_.data());
    const double work =
        1.0 * kWorkPerCycleNode * exchange.cycle_length + 1.0 * kWorkPerShiftedNode * shifted;
    usual_tree_work_ += (work - usual_tree_work_) / kPivotsRemembered;
    ++context_.statistics.pivots;
    context_.monitor.tick(std::int64_t{scanned} + kWorkPerPivot);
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
  if (above.arc == kNone) {
    basis_[kept_[small]] = {above.residual_up, above.residual_down,
                            potential_[small] - potential_[above.parent], kept_[above.parent]};
    return;
  }
  const Path& path = paths_[above.arc];
  const bool is_reversed = above.arc != small;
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
