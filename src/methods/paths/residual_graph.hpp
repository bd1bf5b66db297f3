#pragma once

#include <span>

#include "network/arc_end.hpp"
#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// The residual graph of a flow, laid out for shortest paths. A node's edges are kept in three
// groups: those on which it can only send, those on which it can send and receive, and those on
// which it can only receive. So a search in either direction reads one run, and no closed edge.
class ResidualGraph {
 public:
  enum Way { kSend, kReceive };
  struct Edge {
    Cost cost;  // of sending a unit to the neighbour
    Node neighbour;
    ArcEnd end;
  };

  ResidualGraph(const Network& network, Array<Flow>& flow, Team& team);

  [[nodiscard]] Node nodes() const { return network_.nodes(); }
  [[nodiscard]] int degree(Node node) const { return first_[3 * node + 3] - first_[3 * node]; }
  [[nodiscard]] std::span<const Edge> edges(Node node, int way) const {
    return {edges_.data() + first_[3 * node + way], edges_.data() + first_[3 * node + way + 2]};
  }
  // How much more can go from this end of the arc to the other.
  [[nodiscard]] Flow residual(ArcEnd end) const {
    const Flow flow = flow_[end >> 1];
    return (end & 1) != 0 ? flow : network_.capacity[end >> 1] - flow;
  }

  // Touches only the arc and the edges of its two nodes.
  void send(ArcEnd end, Flow amount) {
    const Arc arc = end >> 1;
    const int before = group_at_tail(flow_[arc], network_.capacity[arc]);
    flow_[arc] += (end & 1) != 0 ? -amount : amount;
    const int after = group_at_tail(flow_[arc], network_.capacity[arc]);
    if (before == after) return;
    regroup(network_.tail[arc], 2 * arc, before, after);
    regroup(network_.head[arc], 2 * arc + 1, 2 - before, 2 - after);
  }

 private:
  static int group_at_tail(Flow flow, Flow capacity) {
    return int{flow > 0} + int{flow == capacity};
  }
  void regroup(Node node, ArcEnd end, int from, int to);

  const Network& network_;
  Array<Flow>& flow_;
  Array<Edge> edges_;
  Array<int> place_;  // of each end, among the edges
  Array<int> first_;  // of each group of each node
};

}  // namespace pdn
