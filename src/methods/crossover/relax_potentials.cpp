#include "methods/crossover/relax_potentials.hpp"

#include <algorithm>
#include <cstdlib>

#include "network/incidence.hpp"
#include "network/pseudoflow.hpp"
#include "support/distance_heap.hpp"

namespace pdn {
namespace {

// Raises the potentials below the level if `sign` is 1, and lowers those above it if -1. A node can
// move no further than a neighbour does plus the reduced cost between them: a shortest path
// problem.
void move_towards(const Network& network, const Incidence& incidence, Solution& optimum, Cost level,
                  Cost sign) {
  Array<Cost> move(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) {
    move[node] = std::max<Cost>(sign * (level - optimum.potential[node]), 0);
  }
  DistanceHeap queue;
  const auto hold_back_neighbours = [&](Node node) {
    for (const Link& link : incidence.links(node)) {
      const Cost lead = move[link.neighbour] - move[node];
      if (lead <= 0) continue;
      const Arc arc = link.arc();
      const bool guards_rise = link.is_outgoing() == (sign < 0);
      if (optimum.flow[arc] == (guards_rise ? network.capacity[arc] : 0)) continue;
      const Cost allowance = std::abs(reduced_cost_of(network, optimum, arc));
      if (allowance < lead)
        queue.push({move[link.neighbour] = move[node] + allowance, link.neighbour});
    }
  };
  for (Node node = 0; node < network.nodes(); ++node) hold_back_neighbours(node);
  while (!queue.empty()) {
    const auto [distance, node] = queue.pop();
    if (distance == move[node]) hold_back_neighbours(node);
  }
  for (Node node = 0; node < network.nodes(); ++node) optimum.potential[node] += sign * move[node];
}

}  // namespace

void relax_potentials(const Network& network, Solution& optimum, Cost level) {
  Team alone(1);
  const Incidence incidence(network, alone);
  for (const Cost sign : {1, -1}) move_towards(network, incidence, optimum, level, sign);
}

}  // namespace pdn
