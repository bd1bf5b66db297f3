#include "exact/path_search.hpp"

#include <algorithm>

#include "network/problem.hpp"

namespace pdn {

PathSearch::PathSearch(Pseudoflow& pseudoflow, Team& team, Effort& effort, Monitor& monitor)
    : pseudoflow_(pseudoflow),
      incidence_(pseudoflow.network, team),
      effort_(effort),
      monitor_(monitor),
      distance_(pseudoflow.network.nodes(), kUnreached),
      reached_by_(distance_.size()) {}

PathSearch::End PathSearch::augment_from(Node root, std::int64_t most_scans) {
  begin(pseudoflow_.excess[root] > 0);
  // A larger surplus may fill several targets in one search.
  seeks_nearest_ = surplus(root) == 1;
  add_root(root);
  bool has_sent = false;
  for (Node node = settle_next(); node != kNone; node = settle_next()) {
    if (surplus(node) < 0) {
      has_sent = true;
      if (!augment(root, node)) break;
    }
    if ((most_scans -= incidence_.degree(node)) < 0) break;
    scan(node);
  }
  if (!has_sent && most_scans >= 0) return End::kCutOff;
  move_potentials();
  return has_sent ? End::kProgress : End::kTooLong;
}

PathSearch::End PathSearch::open_paths(std::span<const Node> unbalanced, bool forwards) {
  begin(forwards);
  int targets = 0;
  for (const Node node : unbalanced) {
    if (surplus(node) > 0) add_root(node);
    if (surplus(node) < 0) ++targets;
  }
  for (Node node = settle_next(); node != kNone; node = settle_next()) {
    if (surplus(node) < 0 && --targets == 0) {
      move_potentials();
      return End::kProgress;
    }
    scan(node);
  }
  // What was reached holds every root and not every target, so more is there than can stay.
  return End::kCutOff;
}

Array<Node> PathSearch::cut() const {
  Array<Node> nodes;
  for (Node node = 0; node < count_of(distance_); ++node) {
    if ((distance_[node] != kUnreached) == forwards_) nodes.push_back(node);
  }
  return nodes;
}

void PathSearch::begin(bool forwards) {
  for (const Node node : reached_) distance_[node] = kUnreached;
  reached_.clear();
  settled_.clear();
  heap_.clear();
  next_ = 0;
  radius_ = 0;
  horizon_ = kUnreached;
  seeks_nearest_ = false;
  forwards_ = forwards;
}

void PathSearch::add_root(Node root) {
  distance_[root] = 0;
  reached_.push_back(root);
  settled_.push_back(root);
}

Node PathSearch::settle_next() {
  while (next_ == count_of(settled_)) {
    if (heap_.empty()) return kNone;
    const Queued nearest = pop_heap();
    if (nearest.distance != distance_[nearest.node]) continue;
    if (nearest.distance > kMaxPotential) throw PotentialOverflow{};
    radius_ = nearest.distance;
    settled_.push_back(nearest.node);
  }
  return settled_[next_++];
}

void PathSearch::scan(Node node) {
  const Cost* cost = pseudoflow_.network.cost.data();
  const Flow* capacity = pseudoflow_.network.capacity.data();
  const Flow* flow = pseudoflow_.solution.flow.data();
  const Cost* potential = pseudoflow_.solution.potential.data();
  const Cost own = potential[node];
  const Cost direction = forwards_ ? 1 : -1;
  const Cost radius = radius_;
  for (const Link& link : incidence_.links(node)) {
    const Node neighbour = link.neighbour;
    const Cost sign = 1 - 2 * (link.side & 1);
    const Cost length = direction * (sign * cost[link.arc()] - own + potential[neighbour]);
    // By slackness an arc of negative length is full and one of positive length is not.
    const Cost gain = std::max(std::min(distance_[neighbour], horizon_), radius) - radius;
    if (static_cast<std::uint64_t>(length) >= static_cast<std::uint64_t>(gain)) continue;
    if (length == 0 && flow[link.arc()] == (raises_flow(link) ? capacity[link.arc()] : 0)) continue;
    if (distance_[neighbour] == kUnreached) reached_.push_back(neighbour);
    distance_[neighbour] = radius + length;
    reached_by_[neighbour] = {node, link.side};
    if (seeks_nearest_ && surplus(neighbour) < 0) horizon_ = radius + length;
    if (length == 0) {
      settled_.push_back(neighbour);
    } else {
      push_heap({radius + length, neighbour});
    }
  }
  effort_.scans += incidence_.degree(node) + 1;
  monitor_.tick(incidence_.degree(node) + 1);
}

void PathSearch::push_heap(Queued entry) {
  int slot = count_of(heap_);
  heap_.push_back(entry);
  for (; slot > 0 && heap_[(slot - 1) / 2].distance > entry.distance; slot = (slot - 1) / 2) {
    heap_[slot] = heap_[(slot - 1) / 2];
  }
  heap_[slot] = entry;
}

PathSearch::Queued PathSearch::pop_heap() {
  const Queued nearest = heap_.front();
  const Queued last = heap_.back();
  const int size = count_of(heap_) - 1;
  int slot = 0;
  for (int child = 1; child < size; child = 2 * slot + 1) {
    child += static_cast<int>(heap_[child + 1].distance < heap_[child].distance);
    if (heap_[child].distance >= last.distance) break;
    heap_[slot] = heap_[child];
    slot = child;
  }
  heap_[slot] = last;
  heap_.pop_back();
  return nearest;
}

// Returns whether the search can go on: the root has more to send and no arc has filled up.
bool PathSearch::augment(Node root, Node target) {
  Array<Flow>& flow = pseudoflow_.solution.flow;
  Flow room = kMaxFlow;
  for (Node node = target; node != root; node = reached_by_[node].neighbour) {
    const Link& link = reached_by_[node];
    const Flow carried = flow[link.arc()];
    room = std::min(
        room, raises_flow(link) ? pseudoflow_.network.capacity[link.arc()] - carried : carried);
    ++effort_.scans;
  }
  const auto amount = static_cast<Flow>(std::min({Int128{room}, surplus(root), -surplus(target)}));
  for (Node node = target; node != root; node = reached_by_[node].neighbour) {
    flow[reached_by_[node].arc()] += raises_flow(reached_by_[node]) ? amount : -amount;
  }
  pseudoflow_.excess[root] -= forwards_ ? amount : -amount;
  pseudoflow_.excess[target] += forwards_ ? amount : -amount;
  ++effort_.paths;
  return amount < room && surplus(root) > 0;
}

void PathSearch::move_potentials() {
  for (const Node node : settled_) {
    Cost& potential = pseudoflow_.solution.potential[node];
    potential += forwards_ ? radius_ - distance_[node] : distance_[node] - radius_;
    if (potential > kMaxPotential || potential < -kMaxPotential) throw PotentialOverflow{};
  }
}

}  // namespace pdn
