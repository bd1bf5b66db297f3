#include "methods/paths/first_potentials.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace pdn {

Array<Cost> first_potentials(const Network& network) {
  constexpr double kFarMore = 2;
  if (std::accumulate(network.cost.begin(), network.cost.end(), Cost{0}, std::bit_or()) >= 0)
    return {};
  Array<Cost> potential(network.nodes(), 0);
  Array<double> spare(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) {
    spare[node] = kFarMore * static_cast<double>(network.supply[node]);
  }
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const Node tail = network.tail[arc];
    potential[tail] = std::min(potential[tail], network.cost[arc]);
    spare[tail] -= static_cast<double>(network.capacity[arc] & network.cost[arc] >> 63);
    spare[network.head[arc]] += kFarMore * static_cast<double>(network.capacity[arc]);
  }
  for (Node node = 0; node < network.nodes(); ++node) {
    if (spare[node] >= 0) potential[node] = 0;
  }
  return potential;
}

}  // namespace pdn
