#include "methods/crossover/warm_start.hpp"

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

Flow slack_of(const Pseudoflow& start, Arc arc) {
  const Flow flow = start.solution.flow[arc];
  return std::min(flow, start.network.capacity[arc] - flow);
}

// Arcs are open below these.
struct Thresholds {
  Cost reduced_cost;
  Flow slack;
};

Thresholds thresholds_for(const Pseudoflow& start, int faults) {
  const int stride = (start.network.arcs() / kSampledArcs) | 1;
  Array<Cost> reduced_costs;
  Array<Flow> slacks;
  for (Arc arc = 0; arc < start.network.arcs(); arc += stride) {
    const Flow slack = slack_of(start, arc);
    if (slack > 0) slacks.push_back(slack);
    if (slack == 0) reduced_costs.push_back(std::abs(start.reduced_cost(arc)));
  }
  const double spread = std::sqrt(static_cast<double>(faults) * start.network.arcs());
  const auto lowest = [&](Array<std::int64_t>& values, double opened) -> std::int64_t {
    if (values.empty()) return 0;
    const auto rank = std::min(count_of(values) / 2, static_cast<int>(opened * spread / stride));
    return value_of_rank(std::span(values), rank);
  };
  return {lowest(reduced_costs, kBoundArcsOpened), lowest(slacks, kFreeArcsOpened)};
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

Partition partition_around(const Pseudoflow& start, int faults, Team& team) {
  const Network& network = start.network;
  const Thresholds below = thresholds_for(start, faults);
  Partition partition;
  partition.radius =
      std::clamp<Cost>(below.reduced_cost, 1, kMaxCost / kRadiusInThresholds) * kRadiusInThresholds;
  partition.is_open.resize(network.arcs());
  Array<Arc> free_arcs = select_arcs(network.arcs(), team, [&, below](Arc arc) {
    const Cost reduced_cost = start.reduced_cost(arc);
    const Flow slack = slack_of(start, arc);
    const int is_free = int{slack > 0} & int{slack >= below.slack} & int{reduced_cost == 0};
    partition.is_open[arc] = static_cast<std::uint8_t>(
        (int{std::abs(reduced_cost) < below.reduced_cost} | int{slack > 0}) - is_free);
    return is_free;
  });
  // Where routes tie there is a choice of forest, and the one with most slack is the last to fill
  // up.
  if (count_of(free_arcs) >= network.nodes()) {
    Array<float> slack(network.arcs());
    for (const Arc arc : free_arcs) slack[arc] = static_cast<float>(slack_of(start, arc));
    partition.forest =
        heaviest_rooted_forest(network.ends(), slack, std::move(free_arcs), Precision::kOctave);
    return partition;
  }
  DisjointSets trees(network.nodes());
  std::erase_if(free_arcs,
                [&](Arc arc) { return !trees.join(network.tail[arc], network.head[arc]); });
  partition.forest = root_forest(network.ends(), free_arcs);
  return partition;
}

}  // namespace pdn
