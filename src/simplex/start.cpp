#include "simplex/start.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "network/incidence.hpp"
#include "network/pseudoflow.hpp"

namespace pdn {
namespace {

// A forest that grows from its roots, and then becomes a basis.
class Forest {
 public:
  explicit Forest(const Network& network)
      : network_(network), nodes_(network.nodes() + 1), holds_(network.nodes(), 0) {
    order_.reserve(network.nodes());
  }

  [[nodiscard]] bool holds(Node node) const { return holds_[node] != 0; }
  [[nodiscard]] const Array<Node>& order() const { return order_; }
  [[nodiscard]] bool holds_arc(Arc arc) const {
    return nodes_[network_.tail[arc]].arc == arc || nodes_[network_.head[arc]].arc == arc;
  }
  // Without an arc, the node is a root.
  void add(Node node, Arc arc) {
    nodes_[node].arc = arc;
    holds_[node] = 1;
    order_.push_back(node);
  }

  // Passes each excess towards its root, and cuts the arcs that fill up or run dry on the way.
  FirstBasis settle(Array<Flow>& flow, Array<Flow> excess, Array<Arc> loose_arcs) && {
    Array<std::uint8_t> lacks_flow = std::move(holds_);
    for (int i = count_of(order_) - 1; i >= 0; --i) {
      const Node node = order_[i];
      if (nodes_[node].arc != kNone && pass_up(node, flow, excess)) continue;
      lacks_flow[node] = excess[node] < 0 ? 1 : 0;
      const Flow room_up = excess[node] < 0 ? -excess[node] : kArtificialCapacity - excess[node];
      nodes_[node] = {room_up, kArtificialCapacity - room_up, network_.nodes(), 0, kNone, kNone};
    }
    return {BasisTree(std::move(nodes_), order_), std::move(lacks_flow), std::move(loose_arcs)};
  }

 private:
  // Returns whether the arc can stay in a strongly feasible tree.
  bool pass_up(Node node, Array<Flow>& flow, Array<Flow>& excess) {
    const Arc arc = nodes_[node].arc;
    const Flow capacity = network_.capacity[arc];
    const bool points_up = network_.tail[arc] == node;
    const Node parent = points_up ? network_.head[arc] : network_.tail[arc];
    const Flow room_up = points_up ? capacity - flow[arc] : flow[arc];
    const Flow amount = std::clamp(excess[node], room_up - capacity, room_up);
    // Filling an empty arc only to cut it would cost a pivot to undo.
    if (amount == capacity) return false;
    flow[arc] += points_up ? amount : -amount;
    excess[node] -= amount;
    excess[parent] += amount;
    nodes_[node] = {room_up - amount, capacity - room_up + amount, parent, 0, arc, kNone};
    return excess[node] == 0 && amount < room_up;
  }

  const Network& network_;
  Array<TreeNode> nodes_;
  Array<std::uint8_t> holds_;
  Array<Node> order_;
};

// A radix heap: nodes come out by rising distance, and none may go in below the last one out.
class DistanceQueue {
 public:
  struct Entry {
    std::uint64_t distance;
    Node node;
    int next;
  };

  explicit DistanceQueue(int most_entries) {
    entries_.reserve(most_entries);
    first_.fill(kNone);
  }
  [[nodiscard]] bool empty() const { return first_[0] == kNone && filled_ <= 1; }
  void push(std::uint64_t distance, Node node) {
    entries_.push_back({distance, node, kNone});
    file(count_of(entries_) - 1);
  }
  Entry pop() {
    if (first_[0] == kNone) spread(std::countr_zero(filled_ & ~std::uint64_t{1}));
    const Entry entry = entries_[first_[0]];
    first_[0] = entry.next;
    return entry;
  }

 private:
  void file(int index) {
    const auto bucket = std::bit_width(entries_[index].distance ^ least_);
    entries_[index].next = std::exchange(first_[bucket], index);
    filled_ |= std::uint64_t{1} << bucket;
  }
  void spread(int bucket) {
    const int first = std::exchange(first_[bucket], kNone);
    filled_ &= ~(std::uint64_t{1} << bucket);
    least_ = UINT64_MAX;
    for (int i = first; i != kNone; i = entries_[i].next) {
      least_ = std::min(least_, entries_[i].distance);
    }
    for (int i = first; i != kNone;) file(std::exchange(i, entries_[i].next));
  }

  Array<Entry> entries_;
  std::array<int, 64> first_{};
  std::uint64_t filled_ = 0;
  std::uint64_t least_ = 0;
};

// Dijkstra's algorithm backwards from the demands, with negative costs taken as zero.
void grow_shortest_paths(const Network& network, Forest& forest, Monitor& monitor) {
  constexpr std::uint64_t kFar = INT64_MAX;
  Array<std::uint64_t> distance(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) {
    distance[node] = network.supply[node] < 0 ? 0 : kFar;
  }
  Array<Arc> via(network.nodes(), kNone);
  const auto relax = [&](Arc arc) {
    const std::uint64_t through =
        distance[network.head[arc]] + std::max<Cost>(network.cost[arc], 0);
    if (through >= distance[network.tail[arc]]) return false;
    distance[network.tail[arc]] = through;
    via[network.tail[arc]] = arc;
    return true;
  };
  // Arcs into a demand are relaxed as they come. In a transport problem that is all of them.
  Array<int> first(network.nodes() + 1, 0);
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (network.supply[network.head[arc]] < 0) {
      relax(arc);
    } else {
      ++first[network.head[arc]];
    }
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  Array<Arc> incoming(first.back());
  for (Arc arc = 0; arc < network.arcs() && !incoming.empty(); ++arc) {
    if (network.supply[network.head[arc]] >= 0) incoming[--first[network.head[arc]]] = arc;
  }

  DistanceQueue queue(network.nodes() + count_of(incoming));
  // Demands first, since a node at no distance from one must come after it.
  for (Node node = 0; node < network.nodes(); ++node) {
    if (network.supply[node] < 0) {
      forest.add(node, kNone);
    } else if (via[node] != kNone) {
      queue.push(distance[node], node);
    }
  }
  while (!queue.empty()) {
    const Node node = queue.pop().node;
    if (forest.holds(node)) continue;
    forest.add(node, via[node]);
    monitor.tick(first[node + 1] - first[node] + 1);
    for (int i = first[node]; i < first[node + 1]; ++i) {
      const Node tail = network.tail[incoming[i]];
      if (relax(incoming[i])) queue.push(distance[tail], tail);
    }
  }
}

// Grows trees over the arcs that a guess leaves undecided.
class GuessedForest {
 public:
  GuessedForest(const Network& network, const Solution& guess, Forest& forest, Team& team,
                Monitor& monitor)
      : network_(network),
        guess_(guess),
        forest_(forest),
        monitor_(monitor),
        incidence_(network, team) {}

  [[nodiscard]] bool is_free(Arc arc) const {
    return guess_.flow[arc] > 0 && guess_.flow[arc] < network_.capacity[arc];
  }
  void grow_from(Node root) {
    if (forest_.holds(root)) return;
    int next = count_of(forest_.order());
    add_with_free_arcs(root, kNone);
    for (; next < count_of(forest_.order()); ++next) {
      for (const Link& link : incidence_.links(forest_.order()[next])) {
        if (!forest_.holds(link.neighbour) && leads_here_at_no_cost(link)) {
          add_with_free_arcs(link.neighbour, link.arc());
        }
      }
    }
  }

 private:
  [[nodiscard]] bool leads_here_at_no_cost(const Link& link) const {
    const Arc arc = link.arc();
    return (guess_.flow[arc] > 0) == link.is_outgoing() &&
           reduced_cost_of(network_, guess_, arc) == 0;
  }
  void add_with_free_arcs(Node node, Arc arc) {
    int next = count_of(forest_.order());
    forest_.add(node, arc);
    for (; next < count_of(forest_.order()); ++next) {
      monitor_.tick(incidence_.degree(forest_.order()[next]) + 1);
      for (const Link& link : incidence_.links(forest_.order()[next])) {
        if (!forest_.holds(link.neighbour) && is_free(link.arc())) {
          forest_.add(link.neighbour, link.arc());
        }
      }
    }
  }

  const Network& network_;
  const Solution& guess_;
  Forest& forest_;
  Monitor& monitor_;
  Incidence incidence_;
};

}  // namespace

std::optional<FirstBasis> crash_basis(const Network& network, Array<Flow>& flow, Monitor& monitor) {
  if (!fits_artificial_arcs(network.supply)) return std::nullopt;
  Forest forest(network);
  grow_shortest_paths(network, forest, monitor);
  for (Node node = 0; node < network.nodes(); ++node) {
    if (!forest.holds(node)) forest.add(node, kNone);
  }
  return std::move(forest).settle(flow, network.supply, {});
}

std::optional<FirstBasis> basis_from_guess(const Network& network, Solution& guess, Team& team,
                                           Monitor& monitor) {
  const Array<Int128> excess = excess_of(network, guess.flow);
  if (!fits_artificial_arcs(excess)) return std::nullopt;
  Forest forest(network);
  GuessedForest growth(network, guess, forest, team, monitor);
  for (Node node = 0; node < network.nodes(); ++node) {
    if (excess[node] < 0) growth.grow_from(node);
  }
  for (Node node = 0; node < network.nodes(); ++node) growth.grow_from(node);
  Array<Arc> loose_arcs;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (growth.is_free(arc) && !forest.holds_arc(arc)) loose_arcs.push_back(arc);
  }
  return std::move(forest).settle(guess.flow, Array<Flow>(excess.begin(), excess.end()),
                                  std::move(loose_arcs));
}

}  // namespace pdn
