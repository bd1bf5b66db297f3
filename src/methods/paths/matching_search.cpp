#include "methods/paths/matching_search.hpp"

#include <algorithm>
#include <array>
#include <cassert>

namespace pdn {
namespace {

// Edges are sifted without branches, this many at a time.
constexpr int kPairBlock = 64;

}  // namespace

template <class EdgeCost>
void MatchingSearch<EdgeCost>::search_from(Node root, std::int64_t share) {
  root_ = matching_.as_mate(root, 0);
  labels_[start_].distance = 0;
  frontier_.begin();
  frontier_.add(start_, 0);
  reached_.clear();
  Node node = settle_next();
  for (; node != kNone && mate_of(node).node != kNone && share-- > 0; node = settle_next())
    scan(node);
  node == kNone ? plans.push_back({root, {}, 0, true}) : write_plan(node);
  for (const Node visited : reached_) labels_[visited].distance = Frontier::kUnreached;
}

template <class EdgeCost>
Node MatchingSearch<EdgeCost>::settle_next() {
  return frontier_.next([&](Node node) { return labels_[node].distance; },
                        [&](Node node) { scan(node); });
}

template <class EdgeCost>
void MatchingSearch<EdgeCost>::scan(Node from) {
  const Mate mate = mate_of(from);
  const std::span<const Edge> edges = matching_.edges(mate.edges);
  const Cost* price = matching_.prices();
  // The mate's price follows from the node's own, which is in the cache.
  const Cost base =
      from == start_ ? price[mate.node] : labels_[from].distance - mate.cost - price[from];
  scans += count_of(edges) + 1;
  for (int begin = 0; begin < count_of(edges); begin += kPairBlock) {
    std::array<Edge, kPairBlock> sifted;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const Cost horizon = frontier_.horizon();
    Cost passed_over = Frontier::kUnreached;
    int near = 0;
    for (const Edge edge : edges.subspan(begin, std::min(kPairBlock, count_of(edges) - begin))) {
      const Cost distance = base + edge.cost + price[edge.to];
      sifted[near] = edge;
      near += int{distance < horizon} & int{edge.to != from};
      passed_over = std::min(passed_over, Frontier::if_passed_over(distance, horizon));
    }
    frontier_.pass_over(passed_over);
    for (const Edge edge : std::span(sifted).first(near)) {
      reach(edge.to, base + edge.cost + price[edge.to], {from, edge.cost});
    }
  }
}

template <class EdgeCost>
void MatchingSearch<EdgeCost>::reach(Node node, Cost distance, Edge previous) {
  const Mate mate = matching_.mate(node);
  assert(distance >= labels_[previous.to].distance);  // no reduced cost is negative
  Label& label = labels_[node];
  if (distance >= std::min(label.distance, frontier_.horizon())) return;
  if (label.distance == Frontier::kUnreached) reached_.push_back(node);
  label = {distance, previous};
  if (mate.node == kNone) return frontier_.set_goal(node, distance);
  prefetch(matching_.edges(mate.edges));
  frontier_.add(node, distance);
}

// The prices come first, since they move with the old mates.
template <class EdgeCost>
void MatchingSearch<EdgeCost>::write_plan(Node end) {
  const int first = count_of(changes);
  for (const Node node : std::span(frontier_.settled()).subspan(1)) {
    const Cost rise = frontier_.radius() - labels_[node].distance;
    if (rise == 0) break;
    changes.push_back({node, {kNone, 0}, rise});
  }
  const bool augments = mate_of(end).node == kNone;
  for (Node node = end; augments && node != start_; node = labels_[node].previous.to) {
    const Edge previous = labels_[node].previous;
    changes.push_back({node, {mate_of(previous.to).node, previous.cost}, 0});
  }
  plans.push_back({root_.node, {first, count_of(changes)}, frontier_.radius(), false});
}

template class MatchingSearch<std::int32_t>;
template class MatchingSearch<Cost>;

}  // namespace pdn
