#include "exact/warm_start.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "network/problem.hpp"
#include "network/select_arcs.hpp"
#include "support/disjoint_sets.hpp"

namespace pdn {
namespace {

// Beyond this share of wrong arcs and unbalanced nodes, and a few, a cold solve is faster.
constexpr double kMostFaultShare = 0.02;
constexpr int kFewFaults = 20;
// The arcs at a bound, and those between their bounds, that are opened for each fault.
constexpr double kBoundArcsPerFault = 20;
constexpr double kFreeArcsPerFault = 10;
constexpr int kSampledArcs = 8000;
// In multiples of the reduced cost below which arcs are open.
constexpr int kRadiusInThresholds = 1000;

Flow room_of(const Pseudoflow& start, Arc arc) {
  const Flow flow = start.solution.flow[arc];
  return std::min(flow, start.network.capacity[arc] - flow);
}

int count_faults(const Pseudoflow& start, Team& team) {
  const double wrong = team.sum([&](int part) {
    const Range arcs = team.share(start.network.arcs(), part);
    int count = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      count += breaks_slackness(start.reduced_cost(arc), start.solution.flow[arc],
                                start.network.capacity[arc]);
    }
    return count;
  });
  return static_cast<int>(wrong) + start.unbalanced_nodes();
}

// Arcs are open below these.
struct Thresholds {
  Cost reduced_cost;
  Flow room;
};

Thresholds thresholds_for(const Pseudoflow& start, int faults) {
  const int stride = (start.network.arcs() / kSampledArcs) | 1;
  Array<Cost> reduced_costs;
  Array<Flow> rooms;
  for (Arc arc = 0; arc < start.network.arcs(); arc += stride) {
    const Flow room = room_of(start, arc);
    if (room > 0) rooms.push_back(room);
    if (room == 0) reduced_costs.push_back(std::abs(start.reduced_cost(arc)));
  }
  const auto lowest = [&](Array<std::int64_t>& values, double arcs_per_fault) -> std::int64_t {
    if (values.empty()) return 0;
    const auto rank =
        std::min(count_of(values) - 1, static_cast<int>(arcs_per_fault * faults / stride));
    std::nth_element(values.begin(), values.begin() + rank, values.end());
    return values[rank];
  };
  return {lowest(reduced_costs, kBoundArcsPerFault), lowest(rooms, kFreeArcsPerFault)};
}

Doubts doubts_about(const Pseudoflow& start, int faults, Team& team) {
  const Network& network = start.network;
  const Thresholds below = thresholds_for(start, faults);
  Doubts doubts;
  doubts.radius =
      std::clamp<Cost>(below.reduced_cost, 1, kMaxCost / kRadiusInThresholds) * kRadiusInThresholds;
  doubts.is_open.resize(network.arcs());
  Array<Arc> free_arcs = select_arcs(network.arcs(), team, [&, below](Arc arc) {
    const Cost reduced_cost = start.reduced_cost(arc);
    const Flow room = room_of(start, arc);
    const int is_free = int{room > 0} & int{room >= below.room} & int{reduced_cost == 0};
    doubts.is_open[arc] = static_cast<std::uint8_t>(
        (int{std::abs(reduced_cost) < below.reduced_cost} | int{room > 0}) - is_free);
    return is_free;
  });
  DisjointSets trees(network.nodes());
  std::erase_if(free_arcs,
                [&](Arc arc) { return !trees.join(network.tail[arc], network.head[arc]); });
  doubts.forest = root_forest({network.nodes(), network.tail, network.head}, free_arcs);
  return doubts;
}

}  // namespace

Outcome solve_from_nearby_optimum(const Network& network, Solution start, Effort& effort,
                                  const Context& context) {
  Pseudoflow pseudoflow(network, std::move(start));
  const int faults = count_faults(pseudoflow, context.team);
  context.monitor.log(1, "warm start: %d arcs and nodes are not optimal", faults);
  if (faults == 0) return {std::move(pseudoflow.solution), {}};
  if (faults > kFewFaults + kMostFaultShare * network.arcs()) return {};
  return solve_through_core(pseudoflow, doubts_about(pseudoflow, faults, context.team), effort,
                            context);
}

}  // namespace pdn
