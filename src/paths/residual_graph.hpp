#pragma once

#include <span>

#include "network/pseudoflow.hpp"
#include "paths/frontier.hpp"

namespace pdn {

// A pseudoflow laid out for searches: looking at a node reads one run of edges and one record for
// each neighbour, whatever the order of the arcs.
class ResidualGraph {
 public:
  static constexpr std::uint32_t kCanSend = 1;
  static constexpr std::uint32_t kCanReceive = 2;

  // An arc as seen from one of its ends.
  struct Edge {
    Cost cost;  // of sending a unit to the neighbour
    std::uint32_t ways : 2;
    std::uint32_t neighbour : 30;
    std::int32_t side;  // twice the arc, plus one when seen from its head
  };
  struct Label {
    Cost potential;
    Cost distance;  // kUnreached between searches
    int first_edge;
    Node previous;
    std::int32_t side;  // of the edge from the previous node
    int excess_sign;
  };

  ResidualGraph(Pseudoflow& pseudoflow, Team& team);

  [[nodiscard]] Node nodes() const { return count_of(labels_) - 1; }
  [[nodiscard]] Label* labels() { return labels_.data(); }
  [[nodiscard]] std::span<const Edge> edges(Node node) const {
    return {edges_.data() + labels_[node].first_edge, edges_.data() + labels_[node + 1].first_edge};
  }
  [[nodiscard]] Int128 excess(Node node) const { return pseudoflow_.excess[node]; }

  // How much more can go from the side's end of the arc to the other.
  [[nodiscard]] Flow room(std::int32_t side) const {
    const Flow flow = pseudoflow_.solution.flow[side >> 1];
    return (side & 1) != 0 ? flow : pseudoflow_.network.capacity[side >> 1] - flow;
  }
  // Leaves the excesses to add_excess, since only the ends of a path change theirs.
  void send(std::int32_t side, Flow amount) {
    pseudoflow_.solution.flow[side >> 1] += (side & 1) != 0 ? -amount : amount;
    reread_arc(side >> 1);
  }
  void add_excess(Node node, Flow amount) {
    pseudoflow_.excess[node] += amount;
    reread_excess(node);
  }

  // For changes made to the pseudoflow directly.
  void reread_arc(Arc arc) {
    for (const std::int32_t side : {2 * arc, 2 * arc + 1}) {
      edges_[edge_of_side_[side]].ways = ways_of(side);
    }
  }
  void reread_excess(Node node) {
    labels_[node].excess_sign = int{excess(node) > 0} - int{excess(node) < 0};
  }
  // Until this is called, the pseudoflow's potentials are out of date.
  void write_potentials(Team& team);

 private:
  [[nodiscard]] std::uint32_t ways_of(std::int32_t side) const {
    return (room(side) > 0 ? kCanSend : 0) | (room(side ^ 1) > 0 ? kCanReceive : 0);
  }

  Pseudoflow& pseudoflow_;
  Array<Label> labels_;  // and one more, for the end of the edges
  Array<Edge> edges_;
  Array<int> edge_of_side_;
};

}  // namespace pdn
