#include "exact/pseudoflow.hpp"

#include <algorithm>
#include <utility>

#include "network/select_arcs.hpp"

namespace pdn {

Pseudoflow::Pseudoflow(const Network& of, Solution start)
    : network(of), solution(std::move(start)), excess(of.supply.begin(), of.supply.end()) {
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (solution.flow[arc] == 0) continue;
    excess[network.tail[arc]] -= solution.flow[arc];
    excess[network.head[arc]] += solution.flow[arc];
  }
}

int Pseudoflow::unbalanced_nodes() const {
  return count_of(excess) - static_cast<int>(std::count(excess.begin(), excess.end(), 0));
}

Array<Arc> Pseudoflow::arcs_of_zero_reduced_cost() const {
  Team alone(1);
  return select_arcs(network.arcs(), alone, [&](Arc arc) { return int{reduced_cost(arc) == 0}; });
}

void enforce_slackness(const Network& network, Solution& solution, Team& team) {
  team.for_each(network.arcs(), [&](Arc arc) {
    const Cost reduced_cost = network.cost[arc] - solution.potential[network.tail[arc]] +
                              solution.potential[network.head[arc]];
    const Flow keep = -static_cast<Flow>(reduced_cost == 0);
    const Flow fill = -static_cast<Flow>(reduced_cost < 0);
    solution.flow[arc] = (solution.flow[arc] & keep) | (network.capacity[arc] & fill);
  });
}

}  // namespace pdn
