#include "methods/paths/least_potentials.hpp"

#include <numeric>
#include <queue>

namespace pdn {

std::optional<Array<Cost>> least_potentials(const Problem& problem, const Solution& optimum,
                                            std::int64_t most_scans, Monitor& monitor) {
  struct Edge {
    Node to;
    Cost cost;
  };
  const auto for_each_edge = [&](const auto& visit) {
    for (Arc arc = 0; arc < problem.arcs(); ++arc) {
      const Flow flow = optimum.flow.empty() ? 0 : optimum.flow[arc];
      const Node tail = problem.tail_of(arc);
      const Node head = problem.head_of(arc);
      const ArcCost cost = problem.cost_of(arc);
      // What the optimum misses within its tolerance is taken as a part of the cost.
      const Int128 drop = optimum.potential.empty()
                              ? -kUnlimited
                              : optimum.potential[tail] - optimum.potential[head];
      const auto edge_to = [](Node to, Int128 marginal) {
        return Edge{to, static_cast<Cost>(std::min<Int128>(marginal, 2 * kMaxPotential))};
      };
      if (flow < problem.upper_of(arc))
        visit(tail, edge_to(head, std::max(cost.marginal(flow), drop)));
      if (flow > 0) visit(head, edge_to(tail, std::max(-cost.marginal(flow - 1), -drop)));
    }
  };
  Array<int> first(problem.nodes() + 2, 0);
  Array<std::uint8_t> has_negative_edge(problem.nodes(), 0);
  for_each_edge([&](Node from, Edge edge) {
    ++first[from + 2];
    if (edge.cost < 0) has_negative_edge[from] = 1;
  });
  std::partial_sum(first.begin(), first.end(), first.begin());
  Array<Edge> edges(first.back());
  for_each_edge([&](Node from, Edge edge) { edges[first[from + 1]++] = edge; });

  Array<Cost> potential(problem.nodes(), 0);
  const auto key_of = [&](Node node) {
    return potential[node] - (optimum.potential.empty() ? 0 : optimum.potential[node]);
  };
  std::priority_queue<std::pair<Cost, Node>> heap;
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (has_negative_edge[node] != 0) heap.emplace(key_of(node), node);
  }
  while (!heap.empty()) {
    const auto [key, node] = heap.top();
    heap.pop();
    if (key != key_of(node)) continue;
    const int scans = first[node + 1] - first[node];
    monitor.tick(scans + 1);
    if ((most_scans -= scans) < 0 || potential[node] > kMaxPotential) return std::nullopt;
    for (const auto& [to, cost] : std::span(edges).subspan(first[node], scans)) {
      if (potential[node] - cost <= potential[to]) continue;
      potential[to] = potential[node] - cost;
      heap.emplace(key_of(to), to);
    }
  }
  return potential;
}

}  // namespace pdn
