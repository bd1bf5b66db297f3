#include "methods/simplex/big_m.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "methods/simplex/start.hpp"

namespace pdn {
namespace {

// A gradual penalty starts well below the cost of a usual arc.
constexpr int kFirstPenaltiesPerMeanCost = 10;

// Both include zero.
struct CostRange {
  Cost lowest = 0;
  Cost highest = 0;
};

CostRange cost_range(const Network& network, Team& team) {
  const auto join = [](CostRange a, CostRange b) {
    return CostRange{std::min(a.lowest, b.lowest), std::max(a.highest, b.highest)};
  };
  const auto range_of = [&](Range arcs) {
    CostRange range;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      range = join(range, {network.cost[arc], network.cost[arc]});
    }
    return range;
  };
  return team.reduce(network.arcs(), range_of, join);
}

Int128 bound_on_path_cost(const Network& network, CostRange costs) {
  // A closer bound serves only to get by with narrower integers.
  const Int128 rough = Int128{std::max(costs.highest, -costs.lowest)} * network.nodes();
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
Int128 BigM::raise() {
  const Int128 rise = std::min(current / 2 + 1, prohibitive - current);
  current += rise;
  return rise;
}

BigM cold_big_m(const Network& network, Team& team) {
  const CostRange costs = cost_range(network, team);
  const Int128 prohibitive = bound_on_path_cost(network, costs) + 1;
  if (costs.lowest == 0) return {prohibitive, prohibitive};
  // Under a low penalty, every arc may fill up with flow that comes through the root.
  const Int128 most_flow =
      std::accumulate(network.capacity.begin(), network.capacity.end(), total_supply(network));
  if (most_flow >= kArtificialCapacity) return {prohibitive, prohibitive};
  Int128 total_cost = 0;
  for (const Cost cost : network.cost) total_cost += std::abs(cost);
  return {total_cost / network.arcs() / kFirstPenaltiesPerMeanCost, prohibitive};
}

BigM warm_big_m(const Network& network, std::span<const Cost> potential, Team& team) {
  const auto [lowest, highest] = std::minmax_element(potential.begin(), potential.end());
  const Int128 prohibitive =
      bound_on_path_cost(network, cost_range(network, team)) + *highest - *lowest + 1;
  return {prohibitive, prohibitive};
}

}  // namespace pdn
