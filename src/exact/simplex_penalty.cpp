#include "exact/simplex_penalty.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "exact/simplex_start.hpp"

namespace pdn {
namespace {

// A gradual penalty starts well below the cost of a usual arc.
constexpr int kFirstPenaltiesPerMeanCost = 10;

Int128 bound_on_path_cost(const Network& network) {
  Cost most = 0;
  for (const Cost cost : network.cost) most = std::max(most, std::abs(cost));
  // A closer bound serves only to get by with narrower integers.
  const Int128 rough = Int128{most} * network.nodes();
  if (rough < INT32_MAX / 4) return rough;
  Array<Cost> dearest(network.nodes(), 0);
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    for (const Node end : {network.tail[arc], network.head[arc]}) {
      dearest[end] = std::max(dearest[end], std::abs(network.cost[arc]));
    }
  }
  return std::accumulate(dearest.begin(), dearest.end(), Int128{0});
}

}  // namespace

// Steps from a fifth to the whole of the penalty measure about the same.
Int128 Penalty::raise() {
  const Int128 rise = std::min(current / 2 + 1, prohibitive - current);
  current += rise;
  return rise;
}

Penalty cold_penalty(const Network& network) {
  const Int128 prohibitive = bound_on_path_cost(network) + 1;
  if (std::none_of(network.cost.begin(), network.cost.end(), [](Cost cost) { return cost < 0; })) {
    return {prohibitive, prohibitive};
  }
  // Under a low penalty, every arc may fill up with flow that comes through the root.
  Int128 most_flow = std::accumulate(network.capacity.begin(), network.capacity.end(), Int128{0});
  for (const Flow supply : network.supply) most_flow += std::max<Flow>(supply, 0);
  if (most_flow >= kArtificialCapacity) return {prohibitive, prohibitive};
  Int128 total_cost = 0;
  for (const Cost cost : network.cost) total_cost += std::abs(cost);
  return {total_cost / network.arcs() / kFirstPenaltiesPerMeanCost, prohibitive};
}

Penalty warm_penalty(const Network& network, std::span<const Cost> potential) {
  const auto [lowest, highest] = std::minmax_element(potential.begin(), potential.end());
  const Int128 prohibitive = bound_on_path_cost(network) + *highest - *lowest + 1;
  return {prohibitive, prohibitive};
}

}  // namespace pdn
