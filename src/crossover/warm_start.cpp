#include "crossover/warm_start.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <utility>

#include "network/problem.hpp"
#include "network/select_arcs.hpp"
#include "support/disjoint_sets.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

// Of the arcs at a bound, and of those between their bounds, this many are opened for each unit of
// the geometric mean of faults and arcs. A change spreads far even if it is the only one.
constexpr double kBoundArcsOpened = 5;
constexpr double kFreeArcsOpened = 0.6;
constexpr int kSampledArcs = 8000;
// In multiples of the reduced cost below which arcs are open.
constexpr int kRadiusInThresholds = 1000;

Flow room_of(const Pseudoflow& start, Arc arc) {
  const Flow flow = start.solution.flow[arc];
  return std::min(flow, start.network.capacity[arc] - flow);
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
  const double spread = std::sqrt(static_cast<double>(faults) * start.network.arcs());
  const auto lowest = [&](Array<std::int64_t>& values, double opened) -> std::int64_t {
    if (values.empty()) return 0;
    const auto rank = std::min(count_of(values) / 2, static_cast<int>(opened * spread / stride));
    return value_of_rank(std::span(values), rank);
  };
  return {lowest(reduced_costs, kBoundArcsOpened), lowest(rooms, kFreeArcsOpened)};
}

}  // namespace

int count_faults(const Pseudoflow& start, Team& team) {
  const auto wrong_arcs = [&](Range arcs) {
    int wrong = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      wrong += breaks_slackness(start.reduced_cost(arc), start.solution.flow[arc],
                                start.network.capacity[arc]);
    }
    return wrong;
  };
  return team.reduce(start.network.arcs(), wrong_arcs, std::plus()) + start.unbalanced_nodes();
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
  // Where routes tie there is a choice of forest, and the roomiest is the last to fill up.
  if (count_of(free_arcs) >= network.nodes()) {
    Array<float> room(network.arcs());
    for (const Arc arc : free_arcs) room[arc] = static_cast<float>(room_of(start, arc));
    doubts.forest =
        heaviest_rooted_forest(network.ends(), room, std::move(free_arcs), Precision::kOctave);
    return doubts;
  }
  DisjointSets trees(network.nodes());
  std::erase_if(free_arcs,
                [&](Arc arc) { return !trees.join(network.tail[arc], network.head[arc]); });
  doubts.forest = root_forest(network.ends(), free_arcs);
  return doubts;
}

}  // namespace pdn
