#include "exact/matching.hpp"

#include <algorithm>
#include <utility>

#include "network/incidence.hpp"
#include "network/select_arcs.hpp"

namespace pdn {

Matching::Matching(const Network& network, Team& team)
    : network_(network),
      price_(filled(network.nodes(), Cost{0}, team)),
      mates_(filled(network.nodes(), Mate{kNone, 0, {}}, team)) {
  first_ =
      sort_by_ends(team, network.ends(), offers_, [&](Arc arc, Offer& at_tail, Offer& at_head) {
        const auto cost = static_cast<std::int32_t>(network.cost[arc]);
        at_tail = {network.head[arc], cost};
        at_head = {network.tail[arc], cost};
      });
  // Each price falls until the node's best offer has a reduced cost of zero.
  for (const Flow side : {1, -1}) {
    Array<Node> nodes;
    nodes.reserve(network.nodes() / 2);
    for (Node node = 0; node < network.nodes(); ++node) {
      if (network.supply[node] == side) nodes.push_back(node);
    }
    team.for_each(count_of(nodes), [&](int i) {
      Cost least = kMaxCost;
      for (const Offer& offer : offers({first_[nodes[i]], first_[nodes[i] + 1]})) {
        least = std::min(least, offer.cost + price_[offer.to]);
      }
      price_[nodes[i]] = -least;
    });
  }
}

Solution Matching::solution(Team& team) const {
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

}  // namespace pdn
