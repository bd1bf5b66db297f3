#include "methods/paths/matching.hpp"

#include <algorithm>
#include <utility>

#include "network/incidence.hpp"
#include "network/select_arcs.hpp"

namespace pdn {

template <class EdgeCost>
Matching<EdgeCost>::Matching(const Network& network, const Solution& start, Team& team)
    : network_(network),
      price_(network.nodes()),
      mates_(filled(network.nodes(), Mate{kNone, 0, {}}, team)) {
  first_ = sort_by_ends(team, network.ends(), edges_, [&](Arc arc, Edge& at_tail, Edge& at_head) {
    const auto cost = static_cast<EdgeCost>(network.cost[arc]);
    at_tail = {network.head[arc], cost};
    at_head = {network.tail[arc], cost};
  });
  team.for_each(network.nodes(), [&](Node node) {
    const Cost potential = start.potential.empty() ? 0 : start.potential[node];
    price_[node] = -network.supply[node] * std::clamp(potential, -kMaxCost / 2, kMaxCost / 2);
  });
  fit_prices_of_singles(1, team);
  for_each_nonzero(start.flow, [&](Arc arc, Flow /*amount*/) {
    const Node row = network.tail[arc];
    const Node column = network.head[arc];
    if (is_single(row) && is_single(column) &&
        network.cost[arc] + price_[row] + price_[column] == 0) {
      pair(row, {column, static_cast<EdgeCost>(network.cost[arc])});
    }
  });
  fit_prices_of_singles(-1, team);
}

// Gives the cheapest edge of each a reduced cost of zero.
template <class EdgeCost>
void Matching<EdgeCost>::fit_prices_of_singles(Flow side, Team& team) {
  Array<Node> singles;
  singles.reserve(network_.nodes() / 2);
  for (Node node = 0; node < network_.nodes(); ++node) {
    if (network_.supply[node] == side && is_single(node)) singles.push_back(node);
  }
  team.for_each(count_of(singles), [&](int i) {
    Cost least = kMaxCost;
    for (const Edge& edge : edges({first_[singles[i]], first_[singles[i] + 1]})) {
      least = std::min(least, edge.cost + price_[edge.to]);
    }
    price_[singles[i]] = -least;
  });
}

template <class EdgeCost>
Solution Matching<EdgeCost>::solution(Team& team) const {
  Solution optimum{Array<Flow>(network_.arcs()), Array<Cost>(network_.nodes())};
  team.for_each(network_.nodes(), [&](Node node) {
    optimum.potential[node] = -network_.supply[node] * price_[node];
  });
  const Array<Arc> between_mates = select_arcs(network_.arcs(), team, [&](Arc arc) {
    optimum.flow[arc] = 0;
    const Mate& mate = mates_[network_.tail[arc]];
    return int{mate.node == network_.head[arc]} & int{mate.cost == network_.cost[arc]};
  });
  // Of equal arcs, the first takes the flow.
  Array<std::uint8_t> waits(network_.nodes(), 1);
  for (const Arc arc : between_mates)
    optimum.flow[arc] = std::exchange(waits[network_.tail[arc]], 0);
  return optimum;
}

template class Matching<std::int32_t>;
template class Matching<Cost>;

}  // namespace pdn
