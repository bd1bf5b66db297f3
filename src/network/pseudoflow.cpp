#include "network/pseudoflow.hpp"

#include <algorithm>
#include <utility>

#include "network/select_arcs.hpp"

namespace pdn {

Array<Int128> excess_of(const Network& network, const Array<Flow>& flow) {
  Array<Int128> excess(network.supply.begin(), network.supply.end());
  for_each_nonzero(flow, [&](Arc arc, Flow amount) {
    excess[network.tail[arc]] -= amount;
    excess[network.head[arc]] += amount;
  });
  return excess;
}

Pseudoflow::Pseudoflow(const Network& of, Solution start)
    : network(of), solution(std::move(start)), excess(excess_of(of, solution.flow)) {}

int Pseudoflow::unbalanced_nodes() const {
  return count_of(excess) - static_cast<int>(std::count(excess.begin(), excess.end(), 0));
}

Array<Arc> Pseudoflow::arcs_of_zero_reduced_cost() const {
  Team alone(1);
  return select_arcs(network.arcs(), alone, [&](Arc arc) { return int{reduced_cost(arc) == 0}; });
}

void enforce_slackness(const Network& network, Solution& solution, Team& team) {
  team.for_each(network.arcs(), [&](Arc arc) {
    const Cost reduced_cost = reduced_cost_of(network, solution, arc);
    const Flow keep = -static_cast<Flow>(reduced_cost == 0);
    const Flow fill = -static_cast<Flow>(reduced_cost < 0);
    solution.flow[arc] = (solution.flow[arc] & keep) | (network.capacity[arc] & fill);
  });
}

}  // namespace pdn
