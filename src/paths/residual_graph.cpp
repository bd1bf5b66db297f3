#include "paths/residual_graph.hpp"

#include "network/incidence.hpp"

namespace pdn {

ResidualGraph::ResidualGraph(Pseudoflow& pseudoflow, Team& team)
    : pseudoflow_(pseudoflow),
      labels_(pseudoflow.network.nodes() + 1),
      edge_of_side_(2 * pseudoflow.network.tail.size()) {
  const Network& network = pseudoflow.network;
  const auto add = [&](Edge& edge, std::int32_t side, Node neighbour, Cost cost) {
    edge = {cost, ways_of(side), static_cast<std::uint32_t>(neighbour), side};
    edge_of_side_[side] = static_cast<int>(&edge - edges_.data());
  };
  const Array<int> first =
      sort_by_ends(team, network.ends(), edges_, [&](Arc arc, Edge& at_tail, Edge& at_head) {
        add(at_tail, 2 * arc, network.head[arc], network.cost[arc]);
        add(at_head, 2 * arc + 1, network.tail[arc], -network.cost[arc]);
      });
  team.for_each(nodes(), [&](Node node) {
    labels_[node] = {
        pseudoflow.solution.potential[node], Frontier::kUnreached, first[node], kNone, 0, 0};
    reread_excess(node);
  });
  labels_.back().first_edge = first.back();
}

void ResidualGraph::write_potentials(Team& team) {
  team.for_each(nodes(),
                [&](Node node) { pseudoflow_.solution.potential[node] = labels_[node].potential; });
}

}  // namespace pdn
