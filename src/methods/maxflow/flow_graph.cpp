#include "methods/maxflow/flow_graph.hpp"

#include <algorithm>

#include "network/problem.hpp"
#include "support/buckets.hpp"

namespace pdn {
namespace {

constexpr int kWorkPerArc = 20;
constexpr int kArcsFetchedAhead = 16;

}  // namespace

FlowGraph::FlowGraph(const Network& network, std::span<const Flow> flow, const Array<Arc>* arcs,
                     Team& team, Budget& budget)
    : arcs_(arcs),
      forward_(arcs != nullptr ? arcs->size() : flow.size()),
      edges_(2 * forward_.size()) {
  static_assert(kMaxNodes < std::int64_t{1} << (32 - Edge::kFlagBits));
  if (arcs == nullptr) {
    build(network, flow.data(), team, [](int place) { return place; });
  } else {
    build(network, flow.data(), team, [list = arcs->data()](int place) { return list[place]; });
  }
  budget.spend(Work{kWorkPerArc} * count_of(forward_) + network.nodes());
}

template <class ArcAt>
void FlowGraph::build(const Network& network, const Flow* flow, Team& team, ArcAt arc_at) {
  const Node* tail = network.tail.data();
  const Node* head = network.head.data();
  const Flow* capacity = network.capacity.data();
  Edge* edges = edges_.data();
  int* forward = forward_.data();
  const int last = count_of(forward_) - 1;
  first_ = sort_into_buckets(
      team, last + 1, network.nodes(),
      [=](int place, BucketCursor take) {
        take(tail[arc_at(place)]);
        take(head[arc_at(place)]);
      },
      [=](int place, BucketCursor take) {
        const Arc later = arc_at(std::min(place + kArcsFetchedAhead, last));
        __builtin_prefetch(edges + take.peek(tail[later]));
        __builtin_prefetch(edges + take.peek(head[later]));
        const Arc arc = arc_at(place);
        const int at_tail = forward[place] = take(tail[arc]);
        const int at_head = take(head[arc]);
        edges[at_tail] = Edge(head[arc], at_head, capacity[arc] - flow[arc], flow[arc]);
        edges[at_head] = Edge(tail[arc], at_tail, flow[arc], capacity[arc] - flow[arc]);
      });
}

void FlowGraph::write_flows(std::span<Flow> flow, Team& team) const {
  team.for_each(count_of(forward_), [&](int place) {
    const Edge& edge = edges_[forward_[place]];
    flow[arcs_ != nullptr ? (*arcs_)[place] : place] =
        edge.has_residual(false) ? edges_[edge.twin_].residual_ : 0;
  });
}

}  // namespace pdn
