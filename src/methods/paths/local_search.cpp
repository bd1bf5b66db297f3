#include "methods/paths/local_search.hpp"

#include <algorithm>
#include <array>

#include "network/problem.hpp"

namespace pdn {
namespace {

// Edges are sifted without branches, this many at a time.
constexpr int kSiftBlock = 64;
// What a node costs beyond its edges, in edges.
constexpr int kScansPerNode = 4;

}  // namespace

bool LocalSearch::augment_from(Node root, std::int64_t most_scans) {
  direction_ = labels_[root].excess_sign;
  // A larger excess may fill several targets in one search.
  seeks_nearest_ = excess_[root] == direction_;
  frontier_.begin();
  labels_[root].distance = 0;
  reached_.assign(1, root);
  frontier_.add(root, 0);
  const std::int64_t paths_before = paths;
  const std::int64_t stop = scans + most_scans;
  Node node = settle_next();
  while (node != kNone && (!is_target(node) || augment(root, node)) &&
         scans + count_of(graph_.edges(node, way())) <= stop && scan(node)) {
    node = settle_next();
  }
  const bool has_sent = paths > paths_before;
  if (has_sent || node != kNone) move_potentials();
  for (const Node visited : reached_) labels_[visited].distance = Frontier::kUnreached;
  return has_sent;
}

Node LocalSearch::settle_next() {
  return frontier_.next([&](Node node) { return labels_[node].distance; },
                        [&](Node node) { scan(node); });
}

// Returns false, with the job half done, if the node lies on the border of the region.
bool LocalSearch::scan(Node node) {
  const std::span<const ResidualGraph::Edge> edges = graph_.edges(node, way());
  const Label* labels = labels_;
  const Cost direction = direction_;
  const Cost base = labels[node].distance - direction * labels[node].potential;
  const Range region = region_;
  scans += count_of(edges) + kScansPerNode;
  for (int begin = 0; begin < count_of(edges); begin += kSiftBlock) {
    std::array<int, kSiftBlock> sifted;      // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::array<Cost, kSiftBlock> distances;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const Cost horizon = frontier_.horizon();
    Cost passed_over = Frontier::kUnreached;
    int nearer = 0;
    for (int i = begin; i < std::min(count_of(edges), begin + kSiftBlock); ++i) {
      if (!region.holds(edges[i].neighbour)) return false;
      const Label& label = labels[edges[i].neighbour];
      const Cost distance = base + direction * (edges[i].cost + label.potential);
      sifted[nearer] = i;
      distances[nearer] = distance;
      nearer += static_cast<int>(distance < std::min(label.distance, horizon));
      passed_over = std::min(passed_over, Frontier::if_passed_over(distance, horizon));
    }
    frontier_.pass_over(passed_over);
    for (int i = 0; i < nearer; ++i) reach(node, edges[sifted[i]], distances[i]);
  }
  return true;
}

void LocalSearch::reach(Node from, const ResidualGraph::Edge& edge, Cost distance) {
  const Node node = edge.neighbour;
  Label& label = labels_[node];
  if (distance >= std::min(label.distance, frontier_.horizon())) return;
  if (label.distance == Frontier::kUnreached) reached_.push_back(node);
  label.distance = distance;
  label.previous = from;
  label.end = edge.end;
  if (seeks_nearest_ && is_target(node)) return frontier_.set_goal(node, distance);
  prefetch(graph_.edges(node, way()));
  frontier_.add(node, distance);
}

// Returns whether the search can go on: the root has more to send and no arc has filled up.
bool LocalSearch::augment(Node root, Node target) {
  Flow residual = kMaxFlow;
  for (Node node = target; node != root; node = labels_[node].previous) {
    residual = std::min(residual, graph_.residual(labels_[node].end ^ way()));
    scans += kScansPerNode;
  }
  const auto amount = static_cast<Flow>(
      std::min({Int128{residual}, direction_ * excess_[root], -direction_ * excess_[target]}));
  for (Node node = target; node != root; node = labels_[node].previous) {
    graph_.send(labels_[node].end ^ way(), amount);
  }
  if ((excess_[root] -= direction_ * amount) == 0) labels_[root].excess_sign = 0;
  if ((excess_[target] += direction_ * amount) == 0) labels_[target].excess_sign = 0;
  ++paths;
  return amount < residual && labels_[root].excess_sign != 0;
}

void LocalSearch::move_potentials() {
  for (const Node node : frontier_.settled()) {
    Cost& potential = labels_[node].potential;
    potential += direction_ * (frontier_.radius() - labels_[node].distance);
    if (potential > kMaxPotential || potential < -kMaxPotential) throw PotentialOverflow{};
  }
}

}  // namespace pdn
