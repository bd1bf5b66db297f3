#include "methods/simplex/start.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "network/incidence.hpp"
#include "network/pseudoflow.hpp"
#include "support/radix_heap.hpp"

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
    return nodes_[network_.tail[arc]].up >> 1 == arc || nodes_[network_.head[arc]].up >> 1 == arc;
  }
  // Without an arc, the node is a root.
  void add(Node node, Arc arc) {
    nodes_[node].up = 2 * arc;
    holds_[node] = 1;
    order_.push_back(node);
  }

  // Passes each excess towards its root, and cuts the arcs that fill up or run dry on the way.
  FirstBasis settle(Array<Flow>& flow, Array<Flow> excess, Array<Arc> superbasic) && {
    Array<std::uint8_t> lacks_flow = std::move(holds_);
    for (int i = count_of(order_) - 1; i >= 0; --i) {
      const Node node = order_[i];
      if (nodes_[node].up >= 0 && pass_up(node, flow, excess)) continue;
      lacks_flow[node] = excess[node] < 0 ? 1 : 0;
      const Flow residual_up =
          excess[node] < 0 ? -excess[node] : kArtificialCapacity - excess[node];
      nodes_[node] = {residual_up, kArtificialCapacity - residual_up, network_.nodes(), 0, kNone,
                      kNone};
    }
    return {BasisTree(std::move(nodes_), order_), std::move(lacks_flow), std::move(superbasic)};
  }

 private:
  // Returns whether the arc can stay in a strongly feasible tree.
  bool pass_up(Node node, Array<Flow>& flow, Array<Flow>& excess) {
    const Arc arc = nodes_[node].up >> 1;
    const Flow capacity = network_.capacity[arc];
    const bool points_up = network_.tail[arc] == node;
    const Node parent = points_up ? network_.head[arc] : network_.tail[arc];
    const Flow residual_up = points_up ? capacity - flow[arc] : flow[arc];
    const Flow amount = std::clamp(excess[node], residual_up - capacity, residual_up);
    // Filling an empty arc only to cut it would cost a pivot to undo.
    if (amount == capacity) return false;
    flow[arc] += points_up ? amount : -amount;
    excess[node] -= amount;
    excess[parent] += amount;
    nodes_[node] = {residual_up - amount,
                    capacity - residual_up + amount,
                    parent,
                    0,
                    2 * arc + int{!points_up},
                    kNone};
    return excess[node] == 0 && amount < residual_up;
  }

  const Network& network_;
  Array<TreeNode> nodes_;
  Array<std::uint8_t> holds_;
  Array<Node> order_;
};

// Dijkstra's algorithm backwards from the demands, with negative costs taken as zero.
class ShortestPathForest {
 public:
  explicit ShortestPathForest(const Network& network)
      : network_(network), labels_(network.nodes()), first_(network.nodes() + 1, 0) {
    for (Node node = 0; node < network.nodes(); ++node) {
      labels_[node] = {network.supply[node] < 0 ? 0 : RadixHeap::kNever, kNone,
                       network.supply[node] < 0};
    }
    list_arcs_by_head();
  }

  void grow(Forest& forest, Monitor& monitor) {
    RadixHeap heap;
    // Demands first, since a node at no distance from one must come after it.
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (labels_[node].is_demand) forest.add(node, kNone);
      if (labels_[node].via != kNone) heap.push(labels_[node].distance, node);
    }
    while (!heap.empty()) {
      const Node node = heap.pop();
      if (forest.holds(node)) continue;
      forest.add(node, labels_[node].via);
      monitor.tick(first_[node + 1] - first_[node] + 1);
      for (const Incoming& arc : incoming_of(node)) {
        if (!relax(arc, labels_[node].distance)) continue;
        heap.push(labels_[arc.tail].distance, arc.tail);
        prefetch(incoming_of(arc.tail).first(
            std::min<std::size_t>(incoming_of(arc.tail).size(), kFetchedArcs)));
      }
    }
  }

 private:
  static constexpr int kFetchedArcs = 8;

  struct Label {
    Cost distance;
    Arc via;
    bool is_demand;
  };
  struct Incoming {
    Cost cost;
    Node tail;
    Arc arc;
  };

  [[nodiscard]] Incoming as_incoming(Arc arc) const {
    return {std::max<Cost>(network_.cost[arc], 0), network_.tail[arc], arc};
  }
  [[nodiscard]] std::span<const Incoming> incoming_of(Node node) const {
    return {incoming_.data() + first_[node], incoming_.data() + first_[node + 1]};
  }
  // Written so that it cannot overflow.
  bool relax(const Incoming& arc, Cost distance) {
    Label& label = labels_[arc.tail];
    if (distance >= label.distance - arc.cost) return false;
    label.distance = distance + arc.cost;
    label.via = arc.arc;
    return true;
  }

  // Arcs into a demand are relaxed as they come. In a transport problem that is all of them.
  void list_arcs_by_head() {
    for (Arc arc = 0; arc < network_.arcs(); ++arc) {
      if (labels_[network_.head[arc]].is_demand) {
        relax(as_incoming(arc), 0);
      } else {
        ++first_[network_.head[arc]];
      }
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    incoming_.resize(first_.back());
    for (Arc arc = 0; arc < network_.arcs() && !incoming_.empty(); ++arc) {
      const Node head = network_.head[arc];
      if (!labels_[head].is_demand) incoming_[--first_[head]] = as_incoming(arc);
    }
  }

  const Network& network_;
  Array<Label> labels_;
  Array<int> first_;
  Array<Incoming> incoming_;
};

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
  ShortestPathForest(network).grow(forest, monitor);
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
  Array<Arc> superbasic;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (growth.is_free(arc) && !forest.holds_arc(arc)) superbasic.push_back(arc);
  }
  return std::move(forest).settle(guess.flow, Array<Flow>(excess.begin(), excess.end()),
                                  std::move(superbasic));
}

}  // namespace pdn
