#include "paths/path_search.hpp"

#include <algorithm>
#include <array>

#include "network/problem.hpp"

namespace pdn {
namespace {

constexpr Cost kUnreached = Frontier::kUnreached;
// Edges are sifted without branches, this many at a time.
constexpr int kBlock = 64;

}  // namespace

PathSearch::End PathSearch::augment_from(Node root, std::int64_t most_scans) {
  begin(labels_[root].excess_sign > 0);
  // A larger surplus may fill several targets in one search.
  seeks_nearest_ = graph_.excess(root) == direction_;
  add_root(root);
  const std::int64_t paths_before = paths;
  const std::int64_t stop = scans + most_scans;
  Node node = settle_next();
  while (node != kNone && (!is_target(node) || augment(root, node)) && scans <= stop &&
         scan(node)) {
    node = settle_next();
  }
  const bool has_sent = paths > paths_before;
  if (has_sent || node != kNone) move_potentials();
  clear_labels();
  if (has_sent) return End::kProgress;
  return node == kNone ? End::kCutOff : End::kTooLong;
}

PathSearch::End PathSearch::open_paths(std::span<const Node> unbalanced, bool forwards) {
  begin(forwards);
  int targets = 0;
  for (const Node node : unbalanced) {
    if (labels_[node].excess_sign == direction_) add_root(node);
    if (is_target(node)) ++targets;
  }
  Node node = settle_next();
  for (; node != kNone && (!is_target(node) || --targets > 0); node = settle_next()) scan(node);
  if (node != kNone) move_potentials();
  clear_labels();
  // Otherwise what was reached holds every root and not every target, so more is there than can
  // stay.
  return node != kNone ? End::kProgress : End::kCutOff;
}

Array<Node> PathSearch::cut() const {
  Array<std::uint8_t> is_reached(graph_.nodes(), 0);
  for (const Node node : reached_) is_reached[node] = 1;
  return cut_of(is_reached, direction_ > 0);
}

void PathSearch::begin(bool forwards) {
  reached_.clear();
  frontier_.begin();
  seeks_nearest_ = false;
  direction_ = forwards ? 1 : -1;
}

void PathSearch::add_root(Node root) {
  labels_[root].distance = 0;
  reached_.push_back(root);
  frontier_.add(root, 0);
}

Node PathSearch::settle_next() {
  return frontier_.next([&](Node node) { return labels_[node].distance; },
                        [&](Node node) { scan(node); });
}

// Returns false, with the job half done, if the node lies on the border of the region.
bool PathSearch::scan(Node node) {
  const std::span<const ResidualGraph::Edge> edges = graph_.edges(node);
  const ResidualGraph::Label* labels = labels_;
  const Cost direction = direction_;
  const Cost base = labels[node].distance - direction * labels[node].potential;
  const std::uint32_t way = direction > 0 ? ResidualGraph::kCanSend : ResidualGraph::kCanReceive;
  const Range region = region_;
  scans += count_of(edges) + 1;
  if (monitor_ != nullptr) monitor_->tick(count_of(edges) + 1);
  for (int begin = 0; begin < count_of(edges); begin += kBlock) {
    std::array<int, kBlock> sifted;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    int open = 0;
    for (int i = begin; i < std::min(count_of(edges), begin + kBlock); ++i) {
      sifted[open] = i;
      open += static_cast<int>((edges[i].ways & way) != 0);
    }
    std::array<Cost, kBlock> distances;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    const Cost horizon = frontier_.horizon();
    Cost passed_over = kUnreached;
    int nearer = 0;
    for (int i = 0; i < open; ++i) {
      const ResidualGraph::Edge& edge = edges[sifted[i]];
      if (!region.holds(static_cast<Node>(edge.neighbour))) return false;
      const ResidualGraph::Label& label = labels[edge.neighbour];
      const Cost distance = base + direction * (edge.cost + label.potential);
      sifted[nearer] = sifted[i];
      distances[nearer] = distance;
      nearer += static_cast<int>(distance < std::min(label.distance, horizon));
      passed_over = std::min(passed_over, Frontier::if_passed_over(distance, horizon));
    }
    frontier_.pass_over(passed_over);
    for (int i = 0; i < nearer; ++i) reach(node, edges[sifted[i]], distances[i]);
  }
  return true;
}

void PathSearch::reach(Node from, const ResidualGraph::Edge& edge, Cost distance) {
  const auto node = static_cast<Node>(edge.neighbour);
  ResidualGraph::Label& label = labels_[node];
  if (distance >= std::min(label.distance, frontier_.horizon())) return;
  if (label.distance == kUnreached) reached_.push_back(node);
  label.distance = distance;
  label.previous = from;
  label.side = edge.side;
  if (seeks_nearest_ && is_target(node)) return frontier_.set_goal(node, distance);
  prefetch(graph_.edges(node));
  frontier_.add(node, distance);
}

// Returns whether the search can go on: the root has more to send and no arc has filled up.
bool PathSearch::augment(Node root, Node target) {
  const std::int32_t turn = direction_ > 0 ? 0 : 1;
  Flow room = kMaxFlow;
  for (Node node = target; node != root; node = labels_[node].previous) {
    room = std::min(room, graph_.room(labels_[node].side ^ turn));
    ++scans;
  }
  const auto amount = static_cast<Flow>(std::min(
      {Int128{room}, direction_ * graph_.excess(root), -direction_ * graph_.excess(target)}));
  for (Node node = target; node != root; node = labels_[node].previous) {
    graph_.send(labels_[node].side ^ turn, amount);
  }
  graph_.add_excess(root, -direction_ * amount);
  graph_.add_excess(target, direction_ * amount);
  ++paths;
  return amount < room && labels_[root].excess_sign != 0;
}

void PathSearch::move_potentials() {
  for (const Node node : frontier_.settled()) {
    Cost& potential = labels_[node].potential;
    potential += direction_ * (frontier_.radius() - labels_[node].distance);
    if (potential > kMaxPotential || potential < -kMaxPotential) throw PotentialOverflow{};
  }
}

void PathSearch::clear_labels() {
  for (const Node node : reached_) labels_[node].distance = kUnreached;
}

}  // namespace pdn
