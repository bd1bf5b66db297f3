#include "support/reference_solver.hpp"

#include <algorithm>
#include <numeric>

namespace caller {
namespace {

// More than all supplies and finite bounds together.
constexpr Wide kEndless = Wide{1} << 90;
constexpr Wide kUnreached = Wide{1} << 120;

bool has_unlimited_negative_cycle(const IntegerNetwork& network) {
  std::vector<Wide> distance(network.nn() + 1, 0);
  for (std::int64_t pass = 0; pass <= network.nn(); ++pass) {
    bool improved = false;
    for (std::int64_t arc = 0; arc < network.na(); ++arc) {
      const Wide through = distance[network.tail[arc]] + network.c[arc];
      if (network.u[arc] != PDNET_INF || through >= distance[network.head[arc]]) continue;
      distance[network.head[arc]] = through;
      improved = true;
    }
    if (!improved) return false;
  }
  return true;
}

// Edge 2a raises the flow on arc a, and edge 2a + 1 lowers it. No cycle with room is ever negative.
class Residual {
 public:
  explicit Residual(const IntegerNetwork& network) : excess_(network.b.begin(), network.b.end()) {
    for (std::int64_t arc = 0; arc < network.na(); ++arc) {
      const int tail = network.tail[arc] - 1;
      const int head = network.head[arc] - 1;
      const Wide lower = network.l[arc];
      const Wide room = network.u[arc] == PDNET_INF ? kEndless : network.u[arc] - lower;
      edges_.push_back({tail, head, room, network.c[arc]});
      edges_.push_back({head, tail, 0, -Wide{network.c[arc]}});
      excess_[tail] -= lower;
      excess_[head] += lower;
      if (network.c[arc] < 0) push(2 * arc, room);
    }
  }

  // Sends flow along a shortest path from an excess to a deficit, if there is such a path.
  bool augment() {
    const Integers entry = shortest_path_forest();
    for (int sink = 0; sink < std::ssize(excess_); ++sink) {
      if (excess_[sink] >= 0 || entry[sink] < 0) continue;
      Wide amount = -excess_[sink];
      int source = sink;
      for (; entry[source] >= 0; source = edges_[entry[source]].from) {
        amount = std::min(amount, edges_[entry[source]].room);
      }
      amount = std::min(amount, excess_[source]);
      for (int node = sink; node != source; node = edges_[entry[node]].from) {
        push(entry[node], amount);
      }
      return true;
    }
    return false;
  }

  [[nodiscard]] bool is_conserved() const {
    return std::all_of(excess_.begin(), excess_.end(), [](Wide excess) { return excess == 0; });
  }
  [[nodiscard]] Wide flow_above_lower(std::int64_t arc) const { return edges_[2 * arc + 1].room; }

 private:
  struct Edge {
    int from;
    int to;
    Wide room;
    Wide cost;
  };

  void push(std::int64_t edge, Wide amount) {
    edges_[edge].room -= amount;
    edges_[edge ^ 1].room += amount;
    excess_[edges_[edge].from] -= amount;
    excess_[edges_[edge].to] += amount;
  }

  // The edge by which each node is reached from the nodes with excess, or -1.
  [[nodiscard]] Integers shortest_path_forest() const {
    std::vector<Wide> distance;
    distance.reserve(excess_.size());
    for (const Wide excess : excess_) distance.push_back(excess > 0 ? 0 : kUnreached);
    Integers entry(excess_.size(), -1);
    for (bool improved = true; improved;) {
      improved = false;
      for (std::int64_t index = 0; index < std::ssize(edges_); ++index) {
        const Edge& edge = edges_[index];
        if (edge.room == 0 || distance[edge.from] == kUnreached) continue;
        if (distance[edge.from] + edge.cost >= distance[edge.to]) continue;
        distance[edge.to] = distance[edge.from] + edge.cost;
        entry[edge.to] = index;
        improved = true;
      }
    }
    return entry;
  }

  std::vector<Edge> edges_;
  std::vector<Wide> excess_;
};

}  // namespace

Verdict reference_verdict(const IntegerNetwork& network) {
  if (std::accumulate(network.b.begin(), network.b.end(), Wide{0}) != 0) return {PDNET_UNBALANCED};
  Residual residual(network);
  while (residual.augment()) {
  }
  if (!residual.is_conserved()) return {PDNET_INFEASIBLE};
  if (has_unlimited_negative_cycle(network)) return {PDNET_UNBOUNDED};
  Wide cost = 0;
  for (std::int64_t arc = 0; arc < network.na(); ++arc) {
    cost = add_product(cost, network.c[arc], network.l[arc] + residual.flow_above_lower(arc));
  }
  return {PDNET_OPTIMAL, cost};
}

}  // namespace caller
