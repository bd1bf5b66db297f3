#include "methods/simplex/start.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "network/pseudoflow.hpp"
#include "network/select_arcs.hpp"
#include "support/buckets.hpp"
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

// Whether most arcs leave a demand, by a sample. A search back from the demands would use none.
bool passes_through_demands(const Network& network) {
  const int stride = static_cast<int>(std::sqrt(network.arcs())) | 1;
  int majority = 0;
  for (Arc arc = 0; arc < network.arcs(); arc += stride)
    majority += network.supply[network.tail[arc]] < 0 ? 1 : -1;
  return majority > 0;
}

// Dijkstra's algorithm back from the demands, or else on from the supplies, with negative costs
// taken as zero.
class ShortestPathForest {
 public:
  ShortestPathForest(const Network& network, Team& team)
      : network_(network), labels_(network.nodes()), is_root_(network.nodes()) {
    const bool is_backward = !passes_through_demands(network);
    near_ = (is_backward ? network.head : network.tail).data();
    far_ = (is_backward ? network.tail : network.head).data();
    for (Node node = 0; node < network.nodes(); ++node) {
      const bool is_root = is_backward ? network.supply[node] < 0 : network.supply[node] > 0;
      is_root_[node] = static_cast<std::uint8_t>(is_root);
      labels_[node] = {is_root ? 0 : RadixHeap::kNever, kNone};
    }
    list_edges(team);
  }

  void grow(Forest& forest, Monitor& monitor) {
    RadixHeap heap;
    // Roots first, since a node at no distance from one must come after it.
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (is_root_[node] != 0) forest.add(node, kNone);
      if (labels_[node].via != kNone) heap.push(labels_[node].distance, node);
    }
    while (!heap.empty()) {
      const Node node = heap.pop();
      if (forest.holds(node)) continue;
      forest.add(node, labels_[node].via);
      monitor.tick(first_[node + 1] - first_[node] + 1);
      for (const Edge& edge : edges_of(node)) {
        if (!relax(edge, labels_[node].distance)) continue;
        heap.push(labels_[edge.far].distance, edge.far);
        prefetch(edges_of(edge.far).first(
            std::min<std::size_t>(edges_of(edge.far).size(), kFetchedArcs)));
      }
    }
  }

 private:
  static constexpr int kFetchedArcs = 8;

  struct Label {
    Cost distance;
    Arc via;
  };
  struct Edge {
    Cost cost;
    Node far;
    Arc arc;
  };

  [[nodiscard]] Edge as_edge(Arc arc) const {
    return {std::max<Cost>(network_.cost[arc], 0), far_[arc], arc};
  }
  [[nodiscard]] std::span<const Edge> edges_of(Node node) const {
    return {edges_.data() + first_[node], edges_.data() + first_[node + 1]};
  }
  // Written so that it cannot overflow.
  bool relax(const Edge& edge, Cost distance) {
    Label& label = labels_[edge.far];
    if (distance >= label.distance - edge.cost) return false;
    label = {distance + edge.cost, edge.arc};
    return true;
  }

  // The arcs at a root are relaxed as they come. In a transport problem that is all of them.
  void list_edges(Team& team) {
    const std::uint8_t* is_root = is_root_.data();
    const Node* near = near_;
    std::size_t listed = 0;
    for (Arc arc = 0; arc < network_.arcs(); ++arc) {
      if (is_root[near[arc]] != 0) {
        relax(as_edge(arc), 0);
      } else {
        ++listed;
      }
    }
    edges_.resize(listed);
    const Arc last = network_.arcs() - 1;
    first_ = sort_into_buckets(
        team, listed > 0 ? last + 1 : 0, network_.nodes(),
        [=](Arc arc, BucketCursor take) {
          if (is_root[near[arc]] == 0) take(near[arc]);
        },
        [=, this, edges = edges_.data()](Arc arc, BucketCursor take) {
          __builtin_prefetch(edges + take.peek(near[std::min(arc + kFetchedArcs, last)]));
          if (is_root[near[arc]] == 0) edges[take(near[arc])] = as_edge(arc);
        });
  }

  const Network& network_;
  // The end of each arc that the search comes from, and the other.
  const Node* near_;
  const Node* far_;
  Array<Label> labels_;
  Array<std::uint8_t> is_root_;
  Array<int> first_;
  Array<Edge> edges_;
};

// Grows trees over the arcs that a guess leaves undecided: those that are free, and those of zero
// reduced cost, in the direction in which they can take flow to the root.
class GuessedForest {
 public:
  GuessedForest(const Network& network, const Solution& guess, Forest& forest, Team& team,
                Monitor& monitor)
      : network_(network), guess_(guess), forest_(forest), monitor_(monitor) {
    undecided_ = select_arcs(network.arcs(), team, [&](Arc arc) {
      return int{is_free(arc)} | int{reduced_cost_of(network, guess, arc) == 0};
    });
    const auto for_each_link = [&](int i, const auto& visit) {
      const Arc arc = undecided_[i];
      const bool can_rise = guess.flow[arc] < network.capacity[arc];
      const bool can_fall = guess.flow[arc] > 0;
      if (can_fall) visit(2 * network.tail[arc] + int{can_rise}, Child{network.head[arc], arc});
      if (can_rise) visit(2 * network.head[arc] + int{can_fall}, Child{network.tail[arc], arc});
    };
    children_.resize(2 * undecided_.size());
    first_ = sort_into_buckets(
        team, count_of(undecided_), 2 * network.nodes(),
        [&](int i, BucketCursor take) {
          for_each_link(i, [&](int bucket, Child /*child*/) { take(bucket); });
        },
        [&](int i, BucketCursor take) {
          for_each_link(i, [&](int bucket, Child child) { children_[take(bucket)] = child; });
        });
  }

  void grow_from(Node root) {
    if (forest_.holds(root)) return;
    int next = count_of(forest_.order());
    add_with_free_arcs({root, kNone});
    for (; next < count_of(forest_.order()); ++next) {
      for (const Child& child : children_of(forest_.order()[next], false)) {
        if (!forest_.holds(child.node)) add_with_free_arcs(child);
      }
    }
  }

  [[nodiscard]] Array<Arc> free_arcs_outside() && {
    std::erase_if(undecided_, [&](Arc arc) { return !is_free(arc) || forest_.holds_arc(arc); });
    return std::move(undecided_);
  }

 private:
  struct Child {
    Node node;
    Arc arc;
  };

  [[nodiscard]] bool is_free(Arc arc) const {
    return (int{guess_.flow[arc] > 0} & int{guess_.flow[arc] < network_.capacity[arc]}) != 0;
  }
  [[nodiscard]] std::span<const Child> children_of(Node node, bool by_free_arcs) const {
    const int bucket = 2 * node + int{by_free_arcs};
    return {children_.data() + first_[bucket], children_.data() + first_[bucket + 1]};
  }
  void add_with_free_arcs(Child top) {
    int next = count_of(forest_.order());
    forest_.add(top.node, top.arc);
    for (; next < count_of(forest_.order()); ++next) {
      const std::span<const Child> children = children_of(forest_.order()[next], true);
      monitor_.tick(count_of(children) + 1);
      for (const Child& child : children) {
        if (!forest_.holds(child.node)) forest_.add(child.node, child.arc);
      }
    }
  }

  const Network& network_;
  const Solution& guess_;
  Forest& forest_;
  Monitor& monitor_;
  Array<Arc> undecided_;
  Array<Child> children_;
  Array<int> first_;  // of each node's children by arcs at a bound, and by free ones
};

}  // namespace

std::optional<FirstBasis> crash_basis(const Network& network, Array<Flow>& flow, Team& team,
                                      Monitor& monitor) {
  if (!fits_artificial_arcs(network.supply)) return std::nullopt;
  Forest forest(network);
  ShortestPathForest(network, team).grow(forest, monitor);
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
  Array<Arc> superbasic = std::move(growth).free_arcs_outside();
  return std::move(forest).settle(guess.flow, Array<Flow>(excess.begin(), excess.end()),
                                  std::move(superbasic));
}

}  // namespace pdn
