#include "methods/paths/residual_graph.hpp"

#include <algorithm>

#include "support/buckets.hpp"

namespace pdn {

ResidualGraph::ResidualGraph(const Network& network, Array<Flow>& flow, Team& team)
    : network_(network), flow_(flow), edges_(2 * flow.size()), place_(edges_.size()) {
  constexpr int kFetchAhead = 16;
  const Node* tail = network.tail.data();
  const Node* head = network.head.data();
  const Cost* cost = network.cost.data();
  const auto group_of = [x = flow.data(), capacity = network.capacity.data()](Arc arc) {
    return group_at_tail(x[arc], capacity[arc]);
  };
  Edge* edges = edges_.data();
  const auto add = [edges, place = place_.data()](int at, Edge edge) {
    edges[place[edge.end] = at] = edge;
  };
  const Arc last = network.arcs() - 1;
  first_ = sort_into_buckets(
      team, network.arcs(), 3 * network.nodes(),
      [=](Arc arc, BucketCursor take) {
        const int group = group_of(arc);
        take(3 * tail[arc] + group);
        take(3 * head[arc] + 2 - group);
      },
      [=](Arc arc, BucketCursor take) {
        const Arc later = std::min(arc + kFetchAhead, last);
        __builtin_prefetch(edges + take.peek(3 * tail[later]));
        __builtin_prefetch(edges + take.peek(3 * head[later] + 2));
        const int group = group_of(arc);
        add(take(3 * tail[arc] + group), {cost[arc], head[arc], 2 * arc});
        add(take(3 * head[arc] + 2 - group), {-cost[arc], tail[arc], 2 * arc + 1});
      });
}

// The edge trades places with the one at each border, and the border moves past it.
void ResidualGraph::regroup(Node node, ArcEnd end, int from, int to) {
  int* first = &first_[3 * node];
  int at = place_[end];
  const Edge edge = edges_[at];
  while (from != to) {
    const int border = from < to ? --first[++from] : first[from--]++;
    if (border != at) place_[(edges_[at] = edges_[border]).end] = at;
    at = border;
  }
  edges_[place_[end] = at] = edge;
}

}  // namespace pdn
