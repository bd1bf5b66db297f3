#include "methods/paths/search_forest.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

#include "network/problem.hpp"

namespace pdn {
namespace {

constexpr Cost kNever = RadixHeap::kNever;
constexpr Cost kOutside = INT64_MIN;
// A hub has this many times the mean degree, and more edges than a heap of them would cost.
constexpr int kHubDegreeRatio = 8;
constexpr int kLeastHubDegree = 64;
// A hub's heap is rebuilt when it holds this many labels for each edge.
constexpr int kMostLabelsPerEdge = 4;
constexpr int kForestWorkPerEdge = 3;
constexpr int kForestWorkPerNode = 60;
constexpr int kWorkPerEvent = 30;
constexpr int kWorkPerPathEdge = 20;

// A node's height for a side is its potential times this.
constexpr Cost sign_of(int side) { return 1 - 2 * side; }

constexpr auto kIsDearer = [](const auto& a, const auto& b) { return a.value > b.value; };

}  // namespace

SearchForest::SearchForest(ResidualGraph& graph, Pseudoflow& pseudoflow, Statistics& statistics)
    : graph_(graph), pseudoflow_(pseudoflow), statistics_(statistics), nodes_(graph.nodes()) {
  for (Side& side : sides_) {
    side.height.assign(nodes_.size(), kOutside);
    side.to_beat.assign(nodes_.size(), kNever);
    side.best.assign(nodes_.size(), {kNever, {}, 0});
  }
  Cost largest = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    const Cost potential = pseudoflow.solution.potential[node];
    largest = std::max(largest, std::abs(potential));
    nodes_[node] = {potential, kFree, kNone, {kNone, 0}, kNone, kNone, kNone};
    if (pseudoflow.excess[node] == 0) continue;
    const int side = pseudoflow.excess[node] < 0 ? 1 : 0;
    join(side, node);
    ++sides_[side].roots;
  }
  // A time is a reduced cost plus the clocks, and a reduced cost grows by no more than they do.
  latest_ = (kNever - kMaxCost) / 2 - largest - 1;
  find_hubs();
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (nodes_[node].side == 0) relax_edges<0>(node);
    if (nodes_[node].side == 1) relax_edges<1>(node);
  }
  // The sides take turns by the work that they do from now on.
  reported_ = -std::exchange(sides_[0].work, 0) - std::exchange(sides_[1].work, 0) -
              Work{kWorkPerPathEdge} * graph.nodes();
}

void SearchForest::find_hubs() {
  const double edges = 2.0 * pseudoflow_.network.arcs();
  const double hub_degree =
      std::max<double>(kLeastHubDegree, kHubDegreeRatio * edges / graph_.nodes());
  // A smaller ground would take flow from afar only to send it back.
  double ground_degree = std::sqrt(edges);
  for (Node node = 0; node < graph_.nodes(); ++node) {
    if (graph_.degree(node) <= hub_degree) continue;
    nodes_[node].hub = count_of(hubs_);
    hubs_.emplace_back();
    if (graph_.degree(node) <= ground_degree) continue;
    ground_degree = graph_.degree(node);
    ground_ = node;
  }
}

Verdict SearchForest::run(Budget& budget) {
  while (sides_[0].roots + sides_[1].roots > 0) {
    const Work work = sides_[0].work + sides_[1].work;
    budget.spend(work - std::exchange(reported_, work));
    if (budget.is_spent()) return Verdict::kUndecided;
    const bool has_worked_less = sides_[1].work < sides_[0].work;
    growing_ = sides_[0].roots == 0 || (sides_[1].roots > 0 && has_worked_less) ? 1 : 0;
    Side& side = sides_[growing_];
    if (side.entries.empty() && meetings_.empty()) return Verdict::kInfeasible;
    const Cost now = sides_[0].clock + sides_[1].clock;
    const Cost until_entry = side.entries.empty() ? kNever : side.entries.least_key() - side.clock;
    const Cost until_meeting = meetings_.empty() ? kNever : meetings_.least_key() - now;
    const Cost wait = std::min(until_entry, until_meeting);
    assert(wait >= 0);
    if (wait > latest_ - now) return Verdict::kGaveUp;
    side.clock += wait;
    side.work += kWorkPerEvent;
    if (until_meeting == wait) {
      meet(meetings_.pop());
    } else {
      growing_ == 0 ? grow<0>(side.entries.pop()) : grow<1>(side.entries.pop());
    }
  }
  return Verdict::kOptimal;
}

Array<Node> SearchForest::cut() const {
  Array<std::uint8_t> is_reached(nodes_.size());
  for (Node node = 0; node < graph_.nodes(); ++node) {
    is_reached[node] = nodes_[node].side == growing_ ? 1 : 0;
  }
  return cut_of(is_reached, growing_ == 0);
}

bool SearchForest::write_potentials() {
  const std::array<Cost, 3> rise{sides_[0].clock, -sides_[1].clock, 0};
  for (Node node = 0; node < graph_.nodes(); ++node) {
    pseudoflow_.solution.potential[node] = nodes_[node].base + rise[nodes_[node].side];
  }
  return fit_potentials(pseudoflow_.solution.potential);
}

void SearchForest::join(int side, Node node) {
  nodes_[node].side = side;
  nodes_[node].base -= sign_of(side) * sides_[side].clock;
  sides_[side].height[node] = sign_of(side) * nodes_[node].base;
  sides_[side].to_beat[node] = kOutside;
}

// Notes when the best label from a side falls due. A meeting needs noting from one side only.
void SearchForest::schedule(int side, Node node) {
  const Cost value = sides_[side].best[node].value;
  if (value == kNever) return;
  const Cost time = value + sign_of(side) * nodes_[node].base;
  if (nodes_[node].side == kFree) {
    sides_[side].entries.push(std::max(time, sides_[side].clock), node);
  } else if (side == 0) {
    meetings_.push(std::max(time, sides_[0].clock + sides_[1].clock), node);
  }
}

template <int S>
void SearchForest::relax_edges(Node member) {
  Side& side = sides_[S];
  const Cost height = side.height[member];
  Cost* const to_beat = side.to_beat.data();
  const auto edges = graph_.edges(member, S);
  side.work += kForestWorkPerNode + Work{kForestWorkPerEdge} * count_of(edges);
  statistics_.repair_scans += count_of(edges);
  for (const ResidualGraph::Edge& edge : edges) {
    const Cost cost = sign_of(S) * edge.cost;
    const Node node = edge.neighbour;
    if (cost - height >= to_beat[node]) continue;
    const Label label{cost - height, {member, edge.end ^ S}, cost};
    side.work += kWorkPerPathEdge;
    if (nodes_[node].hub == kNone) {
      to_beat[node] = label.value;
    } else {
      Array<Label>& labels = hubs_[nodes_[node].hub][S];
      labels.push_back(label);
      std::push_heap(labels.begin(), labels.end(), kIsDearer);
      if (count_of(labels) / kMostLabelsPerEdge > graph_.degree(node)) {
        collect_hub_labels<S>(node, true);
      }
      if (label.value >= side.best[node].value) continue;
    }
    side.best[node] = label;
    schedule(S, node);
  }
}

template <int S>
void SearchForest::collect_labels(Node node) {
  Side& side = sides_[S];
  const Cost* const height = side.height.data();
  const auto edges = graph_.edges(node, 1 - S);
  side.work += kForestWorkPerNode + Work{kForestWorkPerEdge} * count_of(edges);
  statistics_.repair_scans += count_of(edges);
  Cost least = kNever;
  const ResidualGraph::Edge* best = nullptr;
  for (const ResidualGraph::Edge& edge : edges) {
    const Cost theirs = height[edge.neighbour];
    const Cost value = theirs == kOutside ? kNever : -sign_of(S) * edge.cost - theirs;
    best = value < least ? &edge : best;
    least = std::min(least, value);
  }
  side.to_beat[node] = side.best[node].value = least;
  if (best == nullptr) return;
  side.best[node] = {least, {best->neighbour, best->end ^ (1 - S)}, -sign_of(S) * best->cost};
  schedule(S, node);
}

template <int S>
void SearchForest::collect_hub_labels(Node node, bool from_scratch) {
  Side& side = sides_[S];
  Array<Label>& labels = hubs_[nodes_[node].hub][S];
  if (from_scratch) {
    labels.clear();
    for (const ResidualGraph::Edge& edge : graph_.edges(node, 1 - S)) {
      const Cost theirs = side.height[edge.neighbour];
      const Cost cost = -sign_of(S) * edge.cost;
      if (theirs == kOutside) continue;
      labels.push_back({cost - theirs, {edge.neighbour, edge.end ^ (1 - S)}, cost});
    }
    std::make_heap(labels.begin(), labels.end(), kIsDearer);
    side.work +=
        Work{kForestWorkPerEdge} * (count_of(graph_.edges(node, 1 - S)) + Work{count_of(labels)});
  }
  for (; !labels.empty() && !holds(S, labels.front()); labels.pop_back()) {
    std::pop_heap(labels.begin(), labels.end(), kIsDearer);
    side.work += kForestWorkPerNode;
  }
  side.to_beat[node] = kNever;
  side.best[node] = labels.empty() ? Label{kNever, {}, 0} : labels.front();
  schedule(S, node);
}

template <int S>
void SearchForest::replace_stale_label(Node node) {
  nodes_[node].hub == kNone ? collect_labels<S>(node) : collect_hub_labels<S>(node, false);
}

bool SearchForest::holds(int side, const Label& label) const {
  return sides_[side].height[label.link.member] == label.cost - label.value &&
         graph_.residual(label.link.end) > 0;
}

// The heaps are never purged, so what comes out of them may be out of date.
template <int S>
bool SearchForest::is_due(Node node, Cost time) {
  const Label& label = sides_[S].best[node];
  if (label.value == kNever || label.value + sign_of(S) * nodes_[node].base > time) return false;
  if (holds(S, label)) return true;
  replace_stale_label<S>(node);
  return false;
}

template <int S>
void SearchForest::grow(Node node) {
  if (nodes_[node].side != kFree || !is_due<S>(node, sides_[S].clock)) return;
  const Link link = sides_[S].best[node].link;
  assert(nodes_[link.member].side == S);
  if (node == ground_) {
    augment({S == 0 ? link.member : kNone, S == 1 ? link.member : kNone}, link.end);
    return replace_stale_label<S>(node);
  }
  join(S, node);
  const Node sibling = std::exchange(nodes_[link.member].first_child, node);
  nodes_[node].parent = link;
  nodes_[node].previous_sibling = kNone;
  nodes_[node].next_sibling = sibling;
  if (sibling != kNone) nodes_[sibling].previous_sibling = node;
  relax_edges<S>(node);
  if (S == 1) schedule(0, node);
}

void SearchForest::meet(Node node) {
  if (nodes_[node].side != 1 || !is_due<0>(node, sides_[0].clock + sides_[1].clock)) return;
  const Link link = sides_[0].best[node].link;
  augment({link.member, node}, link.end);
  if (nodes_[node].side == 1) schedule(0, node);
}

// The bridge joins a member of each side, or a member and the ground, which is given as kNone.
void SearchForest::augment(std::array<Node, 2> ends, ArcEnd bridge) {
  Flow amount = graph_.residual(bridge);
  for (int side = 0; side < 2; ++side) {
    Node node = ends[side];
    if (node == kNone) continue;
    for (; nodes_[node].parent.member != kNone; node = nodes_[node].parent.member) {
      amount = std::min(amount, graph_.residual(nodes_[node].parent.end));
      sides_[side].work += kWorkPerPathEdge;
    }
    amount = static_cast<Flow>(std::min<Int128>(amount, sign_of(side) * pseudoflow_.excess[node]));
  }
  assert(amount > 0);
  graph_.send(bridge, amount);
  ++statistics_.repair_paths;
  // The ground has no excess to keep: it balances once all other nodes do.
  send_to_root(0, ends[0], amount);
  free_orphans<0>();
  send_to_root(1, ends[1], amount);
  free_orphans<1>();
}

// Lists the tops of the subtrees that lose their root.
void SearchForest::send_to_root(int side, Node node, Flow amount) {
  orphans_.clear();
  for (; node != kNone; node = nodes_[node].parent.member) {
    const TreeNode& below = nodes_[node];
    if (below.parent.member == kNone) {
      if ((pseudoflow_.excess[node] -= sign_of(side) * amount) != 0) return;
      --sides_[side].roots;
    } else {
      graph_.send(below.parent.end, amount);
      if (graph_.residual(below.parent.end) > 0) continue;
      (below.previous_sibling == kNone ? nodes_[below.parent.member].first_child
                                       : nodes_[below.previous_sibling].next_sibling) =
          below.next_sibling;
      if (below.next_sibling != kNone) {
        nodes_[below.next_sibling].previous_sibling = below.previous_sibling;
      }
    }
    orphans_.push_back(node);
  }
}

// All leave before any collects labels, so that none gets one from another.
template <int S>
void SearchForest::free_orphans() {
  for (int i = 0; i < count_of(orphans_); ++i) {
    const Node node = orphans_[i];
    for (Node child = std::exchange(nodes_[node].first_child, kNone); child != kNone;
         child = nodes_[child].next_sibling) {
      orphans_.push_back(child);
    }
    nodes_[node].side = kFree;
    nodes_[node].base += sign_of(S) * sides_[S].clock;
    sides_[S].height[node] = kOutside;
    prefetch(graph_.edges(node, 1 - S));
  }
  for (const Node node : orphans_) {
    nodes_[node].hub == kNone ? collect_labels<S>(node) : collect_hub_labels<S>(node, true);
    schedule(1 - S, node);
  }
}

}  // namespace pdn
