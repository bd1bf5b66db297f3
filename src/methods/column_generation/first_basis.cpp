#include "methods/column_generation/first_basis.hpp"

#include <algorithm>
#include <utility>

#include "support/quantile.hpp"

namespace pdn {
namespace {

// One side has this many times the nodes of the other, or more, in a lopsided problem.
constexpr std::int64_t kLopsided = 8;
// No node's margin is less than this share of the usual one.
constexpr double kLeastMargin = 0.1;

Cost reduced_cost(const OpenArc& arc, std::span<const Cost> potential) {
  return arc.cost - potential[arc.tail] + potential[arc.head];
}

// How far off a guess may be differs from place to place, as the reduced costs of the candidates
// do. So a node's margin is a share of the mean of its own.
Array<Cost> margins(Node nodes, std::span<const OpenArc> arcs, std::span<const Cost> guess,
                    double share) {
  Array<double> mean(nodes, 0.0);
  Array<int> count(nodes, 0);
  for (const OpenArc& arc : arcs) {
    for (const Node end : {arc.tail, arc.head}) {
      mean[end] += static_cast<double>(std::abs(reduced_cost(arc, guess)));
      ++count[end];
    }
  }
  Array<double> positive;
  for (Node node = 0; node < nodes; ++node) {
    mean[node] = std::min<double>(share * mean[node] / std::max(count[node], 1), kMostUnits);
    if (mean[node] > 1) positive.push_back(mean[node]);
  }
  const double least = 1 + (positive.empty() ? 0 : kLeastMargin * median_of<double>(positive));
  Array<Cost> margin(nodes);
  std::transform(mean.begin(), mean.end(), margin.begin(),
                 [&](double own) { return static_cast<Cost>(std::max(own, least)); });
  return margin;
}

// An arc without flow points up, which makes the tree strongly feasible.
BasisLink link_for(Flow excess, Cost rise, Node parent) {
  const Flow up = excess >= 0 ? kOpenCapacity - excess : -excess;
  return {up, kOpenCapacity - up, static_cast<Wrapping<Cost>>(rise), parent};
}

}  // namespace

Range MasterNodes::leaves() const {
  const Node columns = root() - rows;
  if (rows >= kLopsided * columns) return {0, rows};
  return columns >= kLopsided * rows ? Range{rows, root()} : Range{};
}

Cost MasterNodes::raised(Node top, const BasisLink& link, Cost potential, Cost step) const {
  const Cost moved = link.residual_up > link.residual_down ? potential + step : potential - step;
  return turn(top, std::min(turn(top, moved), ceiling[top]));
}

// Each of the leaves ships over its best arc at once. Then only the small share of the mass that is
// in the wrong place is in doubt, and the margins shrink to match.
Array<Cost> write_first_basis(const MasterNodes& nodes, std::span<const OpenArc> arcs,
                              std::span<const Cost> guess, std::span<BasisLink> links) {
  const Node root = nodes.root();
  const Range leaves = nodes.leaves();
  std::fill(links.begin(), links.end(), BasisLink{0, 0, 0, root});
  Array<Flow> excess(root);
  Array<Cost> best(root);  // the dual that each leaf can have so far
  double total = 0;
  for (Node node = 0; node < root; ++node) {
    excess[node] = nodes.turn(node, nodes.mass[node]);
    best[node] = nodes.ceiling[node];
    total += static_cast<double>(nodes.mass[node]);
  }
  for (const OpenArc& arc : arcs.first(leaves.size() > 0 ? arcs.size() : 0)) {
    const Node leaf = leaves.holds(arc.tail) ? arc.tail : arc.head;
    const Node other = leaf == arc.tail ? arc.head : arc.tail;
    const Cost dual = arc.cost - nodes.turn(other, guess[other]);
    if (dual >= best[leaf]) continue;
    best[leaf] = dual;
    links[leaf] = link_for(excess[leaf], nodes.turn(leaf, arc.cost), other);
  }
  for (Node leaf = leaves.begin; leaf < leaves.end; ++leaf) {
    if (links[leaf].parent != root) excess[links[leaf].parent] += std::exchange(excess[leaf], 0);
  }
  double left = 0;
  for (const Flow amount : excess) left += static_cast<double>(std::abs(amount));
  Array<Cost> margin = margins(root, arcs, guess, std::max(left / total, 1.0 / root));
  for (Node node = 0; node < root; ++node) {
    BasisLink& link = links[node];
    if (link.parent != root) continue;
    link = link_for(excess[node], 0, root);
    link.rise = nodes.raised(node, link, guess[node], margin[node]);
  }
  return margin;
}

}  // namespace pdn
